import { formatRunReport } from "../harness/report/format.js";
import { OutcomeCache } from "../harness/run/outcome-cache.js";
import { isSuccess, type SpecProblem } from "../harness/run/results.js";
import type { Judged } from "../harness/run/run-trials.js";
import { type Runner, withRunner } from "../harness/run/runner.js";
import { EXIT_UNABLE } from "./exit-codes.js";
import { runWithProgress } from "./progress.js";
import { trackRun } from "./report-tracking.js";
import { prettyOptions, type RunFlags, runOptions } from "./run-flags.js";

export function run(paths: readonly string[], flags: RunFlags): Promise<number> {
  return withRunner(runOptions(paths, flags), async (runner) => {
    if (flags.update || flags.updateAssertions) runner.cache = new OutcomeCache();
    const { selected, errors } = runner.suite.select();
    const { judged, isDone } = await writeAsAsked(
      runner,
      await runWithProgress(runner, selected),
      errors,
      flags,
    );
    const report = runner.report(judged, errors);
    process.stdout.write(
      await formatRunReport(report, flags.reporter, prettyOptions(flags, performance.now())),
    );
    const code = (await trackRun(report, flags)) ?? Number(!isSuccess(report));
    return isDone ? code : EXIT_UNABLE;
  });
}

/** Makes the updates that the flags ask for, and gives the results after them. */
export async function writeAsAsked(
  runner: Runner,
  first: readonly Judged[],
  errors: readonly SpecProblem[],
  flags: RunFlags,
): Promise<{ judged: readonly Judged[]; isDone: boolean }> {
  const {
    update: snapshots = false,
    updateAssertions: assertions = false,
    deleteUnreferenced = false,
  } = flags;
  if (!snapshots && !assertions && !deleteUnreferenced) return { judged: first, isDone: true };
  const { updateSpecs } = await import("../harness/update/update.js");
  const { describeApplied, handleUnreferenced, say } = await import("./update-messages.js");
  const updated = await updateSpecs(runner, first, { snapshots, assertions });
  say([...describeApplied(runner.suite, updated), ...updated.notes]);
  const isTidy =
    (!snapshots && !deleteUnreferenced) ||
    handleUnreferenced(runner.suite, updated.judged, errors, deleteUnreferenced);
  return { judged: updated.judged, isDone: isTidy && updated.problems.size === 0 };
}
