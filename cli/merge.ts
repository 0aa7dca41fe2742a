import { mergeReports } from "../conformance/merge.js";
import { readReportsOfOneKind } from "../conformance/reports.js";
import { type TrackingOptions, trackRun } from "./report-tracking.js";

/** Failed tests are data here: only a baseline makes merging fail. */
export async function merge(paths: readonly string[], options: TrackingOptions): Promise<number> {
  const { data } = mergeReports(readReportsOfOneKind(paths));
  process.stdout.write(`${JSON.stringify(data, null, 2)}\n`);
  return (await trackRun(data, options)) ?? 0;
}
