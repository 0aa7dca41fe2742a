import { writeText } from "../conformance/files.js";
import { readHistory } from "../conformance/history.js";
import { renderPage } from "../conformance/html/page.js";
import { readReport } from "../conformance/reports.js";
import { loadSuite } from "../conformance/suite.js";

export interface ReportOptions {
  readonly history?: string;
  readonly suite?: string;
  readonly output: string;
}

export function report(paths: readonly string[], options: ReportOptions): void {
  if (paths.length === 0 && !options.history) {
    throw new Error("There is nothing to show: give JSON reports, or --history FILE.");
  }
  const reports = paths.map(readReport);
  const history = options.history ? readHistory(options.history) : { entries: [], problems: [] };
  for (const problem of history.problems) process.stderr.write(`${problem}\n`);
  const suite = options.suite ? loadSuite(options.suite) : undefined;
  writeText(options.output, renderPage({ reports, history: history.entries, suite }));
  process.stdout.write(`Wrote ${options.output}\n`);
}
