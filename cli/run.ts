import { formatRunReport } from "../harness/report/format.js";
import { isSuccess } from "../harness/run/results.js";
import { withRunner } from "../harness/run/runner.js";
import { runWithProgress } from "./progress.js";
import { trackRun } from "./report-tracking.js";
import { prettyOptions, type RunFlags, runOptions } from "./run-flags.js";

export function run(paths: readonly string[], flags: RunFlags): Promise<number> {
  return withRunner(runOptions(paths, flags), async (runner) => {
    const { selected, errors } = runner.suite.select();
    const report = runner.report(await runWithProgress(runner, selected), errors);
    process.stdout.write(
      await formatRunReport(report, flags.reporter, prettyOptions(flags, performance.now())),
    );
    return (await trackRun(report, flags)) ?? Number(!isSuccess(report));
  });
}
