import { printable } from "../../checker/index.js";
import { type Failure, isFailing, type RunReport, type TestResult } from "../run/results.js";
import { groupBy, shortened } from "../text.js";
import { DIFF_SIGNS, diffLines, textOf } from "./diff.js";
import { sectionOf, summaryText } from "./summary.js";

const MAX_DIFF_LINES = 14;
const MAX_SOURCE_LENGTH = 70;

/** One line for each failure, for logs and for searching. */
export function conciseReport({ errors, tests, summary }: RunReport): string {
  const lines = errors.map(({ file, line, message }) => `ERROR ${file}:${line} ${message}`);
  for (const test of tests.filter(isFailing))
    lines.push(heading(test), ...test.failures.flatMap(failureLines));
  for (const [file, own] of groupBy(tests, (test) => test.file)) {
    if (own.some(isFailing))
      lines.push(`${own.filter(({ status }) => status === "passed").length}/${own.length} ${file}`);
  }
  return printable(`${[...lines, summaryText(summary, errors.length)].join("\n")}\n`);
}

function heading(test: TestResult): string {
  const checker = test.checker ? ` (${test.checker})` : "";
  return `${test.status === "crashed" ? "CRASH" : "FAIL"} ${test.file}:${test.line} ${sectionOf(test)}${checker}`;
}

function failureLines({ line, kind, message, source = "", expected, actual }: Failure): string[] {
  if (kind === "unmatched-assertion" || kind === "unexpected-diagnostic") {
    const code = source.replace(/\s+# (revealed|error|snapshot)\b.*/, "").trim();
    const shown = shortened(code, MAX_SOURCE_LENGTH);
    if (expected === undefined) return [`  ${line}: ${shown}  UNEXPECTED ${actual}`];
    if (actual === undefined) return [`  ${line}: ${shown}  MISSING ${expected}`];
    const bare = (text: string): string => text.replace(/^(revealed|error): /, "");
    return [`  ${line}: ${shown}  WANT ${bare(expected)}  GOT ${bare(actual)}`];
  }
  if (kind !== "snapshot-mismatch")
    return `  ${line}: ${message}`.replaceAll("\n", "\n    ").split("\n");
  const diff = diffLines(expected ?? "", actual ?? "", 1).map(
    (part) => DIFF_SIGNS[part.kind] + textOf(part.segments),
  );
  const rest = diff.length > MAX_DIFF_LINES ? [`… ${diff.length - MAX_DIFF_LINES} more lines`] : [];
  return [
    `  ${line}: snapshot differs (-stored +actual)`,
    ...[...diff.slice(0, MAX_DIFF_LINES), ...rest].map((text) => `    ${text}`),
  ];
}
