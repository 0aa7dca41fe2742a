import type { Position, SourceFile } from "../text/source-file.js";

export interface Cell {
  /** Undefined for a file that is not a notebook, which is one cell. */
  readonly number: number | undefined;
  readonly firstLine: number;
  readonly lastLine: number;
}

export function cellAt(file: SourceFile, offset: number): Cell {
  const cells = file.cells ?? [];
  const next = cells.find((cell) => cell.start > offset);
  const own = cells.filter((cell) => cell.start <= offset).at(-1);
  return {
    number: own?.number,
    firstLine: own ? file.lineOf(own.start) : 1,
    lastLine: next ? file.lineOf(next.start) - 1 : file.lineStarts.length,
  };
}

/** In a notebook, lines count from the start of the cell. */
export function positionInCell(file: SourceFile, offset: number): Position {
  const { line, column } = file.positionOf(offset);
  return { line: line - cellAt(file, offset).firstLine + 1, column };
}

export function locationText(path: string, file: SourceFile, offset: number): string {
  const { number } = cellAt(file, offset);
  const { line, column } = positionInCell(file, offset);
  return `${path}${number === undefined ? "" : `:cell ${number}`}:${line}:${column}`;
}
