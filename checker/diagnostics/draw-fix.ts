import { structuredPatch } from "diff";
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
  const normal = (text: string): string => text.replace(/\r\n?/g, "\n");
  const { hunks } = structuredPatch(
    "",
    "",
    normal(file.text.slice(start, end)),
    normal(fixed),
    "",
    "",
    { context: Math.max(1, contextLines) },
  );
  const width = String(
    Math.max(1, ...hunks.map((hunk) => hunk.newStart + hunk.newLines - 1)),
  ).length;
  const border = paint("gutter", `${" ".repeat(width)} |`);
  const output =
    cell.number === undefined
      ? [border]
      : [`${" ".repeat(width)}${paint("gutter", ":::")} cell ${cell.number}`, border];
  for (const hunk of hunks) {
    if (hunk !== hunks[0]) output.push("-".repeat(80));
    let number = hunk.newStart;
    for (const line of hunk.lines) {
      const sign = line[0];
      if (sign === "\\") continue;
      const text = line.length > 1 ? ` ${printable(line.slice(1))}` : "";
      const gutter = paint("gutter", (sign === "-" ? "" : String(number++)).padEnd(width));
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
