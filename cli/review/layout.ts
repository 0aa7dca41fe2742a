import stringWidth from "string-width";
import { printable } from "../../checker/index.js";
import { type Colors, paintSegments } from "../../harness/report/colors.js";
import {
  DIFF_SIGNS,
  type DiffLine,
  diffLines,
  type Segment,
  textOf,
} from "../../harness/report/diff.js";
import type { Change } from "../../harness/update/change.js";

export const DIFF_CONTEXT = 6;
const SIGN_WIDTH = 2;

export function kindLabel(change: Change): string {
  if (change.kind === "assertion") return "assertion";
  if (change.kind === "file" && change.renamedFrom !== undefined) return "renamed snapshot file";
  const noun = change.kind === "file" ? "snapshot file" : "inline snapshot";
  return change.before === "" ? `new ${noun}` : change.after === "" ? `unused ${noun}` : noun;
}

/** Breaks a line into rows of at most `width` columns. */
function wrapped(segments: readonly Segment[], width: number): Segment[][] {
  const rows: Segment[][] = [[]];
  let used = 0;
  for (const { text, changed } of segments) {
    let piece = "";
    for (const character of printable(text)) {
      if (used + stringWidth(character) > width && used > 0) {
        rows[rows.length - 1].push({ text: piece, changed });
        rows.push([]);
        [piece, used] = ["", 0];
      }
      piece += character;
      used += stringWidth(character);
    }
    rows[rows.length - 1].push({ text: piece, changed });
  }
  return rows;
}

/** A line of a diff as painted rows, each `width` columns wide. */
function cell({ kind, segments }: DiffLine, width: number, colors: Colors): string[] {
  return wrapped(segments, width - SIGN_WIDTH).map((row, index) => {
    const sign = { text: `${index === 0 ? DIFF_SIGNS[kind] : " "} `, changed: false };
    return (
      paintSegments([sign, ...row], kind, colors) +
      " ".repeat(Math.max(0, width - SIGN_WIDTH - stringWidth(textOf(row))))
    );
  });
}

export function unifiedRows({ before, after }: Change, width: number, colors: Colors): string[] {
  return diffLines(before, after, DIFF_CONTEXT).flatMap((line) => cell(line, width, colors));
}

export function sideBySideRows({ before, after }: Change, width: number, colors: Colors): string[] {
  const half = Math.floor((width - 3) / 2);
  const left: DiffLine[] = [];
  const right: DiffLine[] = [];
  const blank: DiffLine = { kind: "same", segments: [] };
  const level = (): void => {
    while (left.length < right.length) left.push(blank);
    while (right.length < left.length) right.push(blank);
  };
  for (const line of diffLines(before, after, DIFF_CONTEXT)) {
    if (line.kind !== "added" && line.kind !== "removed") level();
    if (line.kind !== "added") left.push(line);
    if (line.kind !== "removed") right.push(line);
  }
  level();
  const bar = colors.dim(" │ ");
  const rows = left.flatMap((line, index) => {
    const [old, fresh] = [line, right[index]].map((side) => cell(side, half, colors));
    return Array.from(
      { length: Math.max(old.length, fresh.length) },
      (_, row) => (old[row] ?? " ".repeat(half)) + bar + (fresh[row] ?? ""),
    );
  });
  return [colors.bold("  old".padEnd(half)) + bar + colors.bold("  new"), ...rows];
}

/** The section's prose and code, numbered, down to the place of the change. */
export function contextRows(change: Change, width: number, colors: Colors): string[] {
  const { spec, test } = change;
  const blocks = test.files.flatMap((file) => file.blocks);
  const isInSnapshot = (line: number): boolean =>
    blocks.some(({ snapshot }) => snapshot && snapshot.line <= line && line <= snapshot.endLine);
  const ends = blocks
    .filter(({ fence }) => change.kind === "file" || fence.line <= change.line)
    .map(({ fence }) => fence.endLine);
  const last = change.kind === "assertion" ? change.line : Math.max(...ends);
  const gutter = String(last).length;
  return spec.lines.slice(test.line - 1, last).flatMap((text, index) => {
    const line = test.line + index;
    if (isInSnapshot(line)) return [];
    return wrapped([{ text, changed: false }], width - gutter - 1).map(
      (row, part) =>
        `${colors.dim(String(part === 0 ? line : "").padStart(gutter))} ${textOf(row)}`,
    );
  });
}
