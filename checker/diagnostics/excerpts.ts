import type { SourceFile } from "../text/source-file.js";
import type { Label } from "./diagnostic.js";
import { cellAt, type Cell } from "./location.js";

/** Labels whose surroundings of this many lines touch are shown in one excerpt. */
const MERGE_LINES = 2;

/** Consecutive lines of one file or cell, with the labels on them in source order. */
export interface Excerpt {
  readonly file: SourceFile;
  readonly cell: Cell;
  readonly labels: Label[];
  firstLine: number;
  lastLine: number;
}

export function lastLineOf({ span }: Label): number {
  return span.file.lineOf(Math.max(span.start, span.end - 1));
}

/** Excerpts that hold a primary label come first. */
export function excerptsOf(labels: readonly Label[], contextLines: number): Excerpt[] {
  const excerpts: Excerpt[] = [];
  const reach = Math.max(MERGE_LINES, contextLines);
  for (const path of new Set(labels.map((label) => label.span.file.path))) {
    let open: Excerpt | undefined;
    for (const label of labels
      .filter(({ span }) => span.file.path === path)
      .sort((a, b) => a.span.start - b.span.start)) {
      const { file, start } = label.span;
      const next = {
        file,
        cell: cellAt(file, start),
        labels: [label],
        firstLine: file.lineOf(start),
        lastLine: lastLineOf(label),
      };
      if (
        open &&
        open.cell.number === next.cell.number &&
        lineAfter(open, reach) + 1 >= lineBefore(next, reach)
      ) {
        open.labels.push(label);
        open.lastLine = Math.max(open.lastLine, next.lastLine);
      } else excerpts.push((open = next));
    }
  }
  const rank = (excerpt: Excerpt): number =>
    excerpt.labels.some((label) => label.primary) ? 0 : 1;
  return excerpts
    .map((excerpt) => ({
      ...excerpt,
      firstLine: lineBefore(excerpt, contextLines),
      lastLine: lineAfter(excerpt, contextLines),
    }))
    .sort((a, b) => rank(a) - rank(b));
}

function lineBefore({ file, cell, firstLine }: Excerpt, count: number): number {
  let line = Math.max(cell.firstLine, firstLine - count);
  while (line < firstLine && isBlank(file, line)) line++;
  return line;
}

function lineAfter({ file, cell, lastLine }: Excerpt, count: number): number {
  let line = Math.max(lastLine, Math.min(cell.lastLine, lastLine + count));
  while (line > lastLine && isBlank(file, line)) line--;
  return line;
}

function isBlank(file: SourceFile, line: number): boolean {
  return file.slice(file.lineRange(line)).trim() === "";
}
