import { diffArrays } from "diff";
import type { SourceFile } from "../text/source-file.js";
import type { Fix } from "./diagnostic.js";
import { cellAt } from "./location.js";
import { printable, type Paint } from "./style.js";

const FIX_NOTES = {
  safe: undefined,
  unsafe: "This is an unsafe fix and may change runtime behavior",
  "display-only": "This is a display-only fix and is likely to be incorrect",
};

/** The fix as a diff, numbered by the lines of the fixed text. */
export function drawFix(file: SourceFile, fix: Fix, contextLines: number, paint: Paint): string[] {
  const edits = [...fix.edits].sort((a, b) => a.start - b.start);
  if (edits.length === 0) return [];
  const cell = cellAt(file, edits[0].start);
  const start = file.lineStarts[cell.firstLine - 1];
  const end = file.lineStarts[cell.lastLine] ?? file.text.length;
  let fixed = "";
  let copied = start;
  for (const edit of edits) {
    fixed += file.text.slice(copied, edit.start) + edit.content;
    copied = edit.end;
  }
  fixed += file.text.slice(copied, end);
  const hunks = hunksOf(
    diffLines(linesOf(file.text.slice(start, end)), linesOf(fixed)),
    Math.max(1, contextLines),
  );
  const width = String(Math.max(1, hunks.at(-1)?.at(-1)?.number ?? 1)).length;
  const border = paint("gutter", `${" ".repeat(width)} |`);
  const output =
    cell.number === undefined
      ? [border]
      : [`${" ".repeat(width)}${paint("gutter", ":::")} cell ${cell.number}`, border];
  for (const hunk of hunks) {
    if (hunk !== hunks[0]) output.push("-".repeat(80));
    for (const { sign, number, line } of hunk) {
      const text = line ? ` ${printable(line)}` : "";
      const gutter = paint("gutter", (sign === "-" ? "" : String(number)).padEnd(width));
      output.push(
        `${gutter} ${sign === " " ? paint("gutter", "|") + text : paint(sign === "+" ? "added" : "removed", sign + text)}`,
      );
    }
  }
  output.push(border);
  const note = FIX_NOTES[fix.applicability];
  if (note) output.push(`${paint("warning", "note")}: ${paint("bold", note)}`);
  return output;
}

interface DiffLine {
  readonly sign: " " | "+" | "-";
  readonly line: string;
  /** In the fixed text. A removed line has the number of the line before it. */
  readonly number: number;
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/(?:\r\n?|\n)$/, "").split(/\r\n?|\n/);
}

/** The common ends are set aside first, so that a change is not matched with lines that follow it. */
function diffLines(before: string[], after: string[]): DiffLine[] {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const middle = (lines: string[]): string[] => lines.slice(head, lines.length - tail);
  const unchanged = { added: false, removed: false };
  let number = 0;
  return [
    { ...unchanged, value: before.slice(0, head) },
    ...diffArrays(middle(before), middle(after)),
    { ...unchanged, value: before.slice(before.length - tail) },
  ].flatMap(({ added, removed, value }) =>
    value.map((line): DiffLine => ({
      sign: added ? "+" : removed ? "-" : " ",
      line,
      number: removed ? number : ++number,
    })),
  );
}

function hunksOf(lines: readonly DiffLine[], context: number): DiffLine[][] {
  const hunks: DiffLine[][] = [];
  let lastShown = -Infinity;
  lines.forEach((line, at) => {
    const near = lines.slice(Math.max(0, at - context), at + context + 1);
    if (near.every(({ sign }) => sign === " ")) return;
    if (at > lastShown + 1) hunks.push([]);
    hunks[hunks.length - 1].push(line);
    lastShown = at;
  });
  return hunks;
}
