import type { TextRange } from "./range.js";

/** Both count from 1. Columns count characters, not UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** A named text. For a notebook, `text` is its code cells, joined. */
export class SourceFile {
  private starts: number[] | undefined = undefined;

  constructor(
    /** Absolute, with `/` separators; a bundled stub is `stdlib/NAME.pyi`. */
    readonly path: string,
    readonly text: string,
    /** For a notebook, each code cell's number among all its cells and its offset in `text`. */
    readonly cells?: readonly { readonly number: number; readonly start: number }[],
  ) {}

  get isStub(): boolean {
    return this.path.endsWith(".pyi");
  }

  get lineStarts(): readonly number[] {
    return (this.starts ??= findLineStarts(this.text));
  }

  slice(range: TextRange): string {
    return this.text.slice(range.start, range.end);
  }

  lineOf(offset: number): number {
    const starts = this.lineStarts;
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  positionOf(offset: number): Position {
    const line = this.lineOf(offset);
    return { line, column: [...this.text.slice(this.lineStarts[line - 1], offset)].length + 1 };
  }

  /** The line without its line end. */
  lineRange(line: number): TextRange {
    const start = this.lineStarts[line - 1];
    let end = this.lineStarts[line] ?? this.text.length;
    if (end > start && this.text.charCodeAt(end - 1) === LINE_FEED) end--;
    if (end > start && this.text.charCodeAt(end - 1) === CARRIAGE_RETURN) end--;
    return { start, end };
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === CARRIAGE_RETURN && text.charCodeAt(at + 1) === LINE_FEED) continue;
    if (code === LINE_FEED || code === CARRIAGE_RETURN) starts.push(at + 1);
  }
  return starts;
}
