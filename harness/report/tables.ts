import { posix } from "node:path";
import stringWidth from "string-width";
import { printable } from "../../checker/index.js";
import { type CheckerInfo, isFailing, type Status, type TestResult } from "../run/results.js";
import { groupBy } from "../text.js";
import type { Colors } from "./colors.js";

export type Breakdown = "folder" | "file";

/** A longer table keeps only the tests that some checker fails. */
const MAX_FULL_TABLE_ROWS = 50;
const MAX_SKIP_REASONS = 5;

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[column])), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, column) => cell + " ".repeat(widths[column] - stringWidth(cell)))
      .join("  ")
      .trimEnd(),
  );
}

/** `passed/total`, without skipped tests and known bugs. */
function score(tests: readonly TestResult[]): string {
  const passed = tests.filter(({ status }) => status === "passed").length;
  return `${passed}/${passed + tests.filter(isFailing).length}`;
}

export function breakdownTable(tests: readonly TestResult[], by: Breakdown): string[] {
  const groups = groupBy(tests, ({ file }) => (by === "file" ? file : `${posix.dirname(file)}/`));
  const rows = [...groups]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, own]) => [score(own), printable(name)]);
  return aligned([["passed", by], ...rows]);
}

export function checkerTable(
  tests: readonly TestResult[],
  checkers: readonly CheckerInfo[],
  colors: Colors,
): string[] {
  const marks: Record<Status, string> = {
    passed: colors.green("pass"),
    failed: colors.red("FAIL"),
    crashed: colors.red("CRASH"),
    skipped: colors.dim("skip"),
    "known-bug": colors.yellow("known"),
  };
  const all = [...groupBy(tests, ({ file, line, name }) => `${file}:${line} ${name}`).values()];
  const shown =
    all.length > MAX_FULL_TABLE_ROWS ? all.filter((results) => results.some(isFailing)) : all;
  return aligned([
    ["", ...checkers.map(({ name }) => colors.bold(name))],
    ...shown.map((results) => [
      printable(results[0].name),
      ...results.map(({ status }) => marks[status]),
    ]),
    [
      colors.bold("passed"),
      ...checkers.map(({ name }) => score(tests.filter(({ checker }) => checker === name))),
    ],
  ]);
}

export function skipReasons(tests: readonly TestResult[]): string[] {
  const skipped = tests.filter(({ status }) => status === "skipped");
  return [...groupBy(skipped, ({ reason }) => reason ?? "")]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_SKIP_REASONS)
    .map(([reason, own]) => `Skipped ${own.length}: ${printable(reason)}`);
}
