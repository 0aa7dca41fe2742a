import { conciseReport } from "../harness/report/concise.js";
import { isSuccess } from "../harness/run/results.js";
import { type RunOptions, runSpecs } from "../harness/run/run-specs.js";

export interface RunFlags extends Omit<RunOptions, "paths" | "timeoutSeconds"> {
  readonly timeout: number;
  readonly reporter?: "concise" | "json";
}

export async function run(paths: readonly string[], flags: RunFlags): Promise<number> {
  const report = await runSpecs({
    ...flags,
    paths: paths.length > 0 ? paths : ["."],
    timeoutSeconds: flags.timeout,
  });
  process.stdout.write(
    flags.reporter === "json" ? `${JSON.stringify(report, null, 2)}\n` : conciseReport(report),
  );
  return Number(!isSuccess(report));
}
