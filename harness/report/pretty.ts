import { printable } from "../../checker/index.js";
import { isFailing, isSuccess, type RunReport, type TestResult } from "../run/results.js";
import { shellWord } from "../text.js";
import type { Colors } from "./colors.js";
import { failureLines, isSnapshotFailure } from "./failure-text.js";
import { summaryText } from "./summary.js";
import { type Breakdown, breakdownTable, checkerTable, skipReasons } from "./tables.js";

export interface PrettyOptions {
  readonly colors: Colors;
  /** Flags of this run that the command to rerun a test needs too. */
  readonly rerunFlags?: readonly string[] | undefined;
  readonly breakdown?: Breakdown | undefined;
  readonly milliseconds?: number | undefined;
}

export function prettyReport(report: RunReport, options: PrettyOptions): string {
  const { colors, breakdown, milliseconds } = options;
  const { errors, tests, summary, checkers } = report;
  const time =
    milliseconds === undefined ? "" : colors.dim(` in ${(milliseconds / 1000).toFixed(2)} s`);
  const total = (isSuccess(report) ? colors.green : colors.red)(
    colors.bold(summaryText(summary, errors.length)),
  );
  const hasSnapshotFailure = tests.some(({ failures }) => failures.some(isSnapshotFailure));
  const paragraphs = [
    ...tests.filter(isFailing).map((test) => testLines(test, options)),
    ...errors.map(({ file, line, message }) => [
      `${badge("ERROR", colors)} ${colors.cyan(printable(`${file}:${line}`))}: ${printable(message)}`,
    ]),
    checkers ? checkerTable(tests, checkers, colors) : [],
    breakdown ? breakdownTable(tests, breakdown) : [],
    [
      ...skipReasons(tests).map(colors.dim),
      ...(hasSnapshotFailure
        ? [colors.dim("Snapshots differ: use `mdtest review`, or --update to accept them all.")]
        : []),
      total + time,
    ],
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

function badge(text: string, colors: Colors): string {
  return colors.bold(colors.red(text));
}

function testLines(test: TestResult, { colors, rerunFlags = [] }: PrettyOptions): string[] {
  const checker = test.checker ? ` (${test.checker})` : "";
  return [
    `${badge(test.status === "crashed" ? "CRASH" : "FAIL", colors)} ${colors.bold(printable(test.name))}${checker}`,
    ...test.failures
      .flatMap((failure) => failureLines(test.file, failure, colors))
      .map((line) => `  ${line}`),
    colors.dim(`  rerun: ${printable(rerunCommand(test, rerunFlags))}`),
  ];
}

function rerunCommand(
  { file, line, variant, checker }: TestResult,
  flags: readonly string[],
): string {
  const place = `${file.startsWith("-") ? "./" : ""}${file}:${line}`;
  const words = [
    place,
    ...(variant ? ["-t", `[${variant}]`] : []),
    ...(checker ? ["--checker", checker] : []),
    ...flags,
  ];
  return `mdtest run ${words.map(shellWord).join(" ")}`;
}
