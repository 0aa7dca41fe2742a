import stringWidth from "string-width";
import { printable } from "../../checker/index.js";
import type { Failure } from "../run/results.js";
import { shortened } from "../text.js";
import { type Colors, paintDiffLine, paintSegments } from "./colors.js";
import { diffLines, markChanges, type Segment } from "./diff.js";

const DIFF_CONTEXT = 3;
/** Generated code may have lines that would fill the screen. */
const MAX_SOURCE_LENGTH = 400;

const HEADLINES: Partial<Record<Failure["kind"], string>> = {
  "unmatched-assertion": "unmatched assertion",
  "unexpected-diagnostic": "unexpected diagnostic",
};

/** A failure's place and cause, then its source line, and what was expected beside what was found. */
export function failureLines(file: string, failure: Failure, colors: Colors): string[] {
  const { line, kind, message, source, hint } = failure;
  const [headline, ...rest] = printable(HEADLINES[kind] ?? message).split("\n");
  const details = [
    ...rest,
    ...(source === undefined
      ? []
      : [`${colors.dim(`${line} |`)} ${printable(shortened(source, MAX_SOURCE_LENGTH))}`]),
    ...(isSnapshotFailure(failure) ? snapshotDiff(failure, colors) : comparison(failure, colors)),
    ...(hint === undefined ? [] : [colors.yellow(printable(hint))]),
  ];
  return [
    `${colors.cyan(printable(`${file}:${line}`))}: ${headline}`,
    ...details.map((text) => `  ${text}`),
  ];
}

export function isSnapshotFailure({ kind }: Failure): boolean {
  return kind.startsWith("snapshot-");
}

function snapshotDiff({ expected = "", actual = "" }: Failure, colors: Colors): string[] {
  return diffLines(expected, actual, DIFF_CONTEXT).map((line) => paintDiffLine(line, colors));
}

function comparison({ kind, expected, actual }: Failure, colors: Colors): string[] {
  if (HEADLINES[kind] === undefined) return [];
  const row = (label: string, text: string): string => `${colors.dim(label.padEnd(9))}${text}`;
  if (expected === undefined) return [row("actual", colors.green(printable(actual ?? "")))];
  if (actual === undefined)
    return [row("expected", colors.red(printable(expected))), row("actual", "no diagnostic")];
  const [wanted, found] = markChanges(expected, actual);
  const rows = (label: string, segments: Segment[], side: "removed" | "added"): string[] => {
    const carets = segments
      .map(({ text, changed }) => (changed ? "^" : " ").repeat(stringWidth(printable(text))))
      .join("")
      .trimEnd();
    const painted = row(label, paintSegments(segments, side, colors));
    return colors.isColorSupported || carets === "" ? [painted] : [painted, row("", carets)];
  };
  return [...rows("expected", wanted, "removed"), ...rows("actual", found, "added")];
}
