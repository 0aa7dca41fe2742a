import { compareReports } from "../conformance/compare.js";
import { comparisonAsMarkdown, comparisonAsText } from "../conformance/format-comparison.js";
import { readReportsOfOneKind } from "../conformance/reports.js";

export interface CompareOptions {
  readonly reporter: "pretty" | "json" | "markdown";
}

export function compare(oldPath: string, newPath: string, { reporter }: CompareOptions): number {
  const [oldReport, newReport] = readReportsOfOneKind([oldPath, newPath]);
  const comparison = compareReports(oldReport, newReport);
  const format = {
    pretty: comparisonAsText,
    markdown: comparisonAsMarkdown,
    json: () => `${JSON.stringify(comparison, null, 2)}\n`,
  }[reporter];
  process.stdout.write(format(comparison));
  return Number(comparison.regression);
}
