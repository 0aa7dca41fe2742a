import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";
import type { IgnoreComment } from "./ignore-comments.js";

export interface CommentedSource {
  readonly source: SourceFile;
  readonly comments: readonly TextRange[];
  readonly multilineTokens: readonly TextRange[];
}

const HAS_CODE = /^\s*[^\s#]/;
const STRING_OR_BRACKET =
  /#[^\r\n]*|("""|'''|"|')(?:\\[^]|[^\\])*?(?:\1|$)|\\\r?\n|[()[\]{}\n]|\r(?!\n)/g;

/** Finds the text that each suppression comment of a file covers. */
export class IgnoreScopes {
  private logicalLineEnds: number[] | undefined = undefined;
  private readonly firstCodeLine: number;

  constructor(private readonly file: CommentedSource) {
    this.firstCodeLine = this.codeLineFrom(1);
  }

  of({ tool, start }: IgnoreComment): TextRange {
    const { source } = this.file;
    const line = source.lineOf(start);
    if (line < this.firstCodeLine) return { start: 0, end: source.text.length };
    const own = this.joinedLine(line);
    if (
      tool === "type" ||
      own.start < source.lineStarts[line - 1] ||
      HAS_CODE.test(source.slice(own))
    )
      return own;
    const next = this.codeLineFrom(line + 1);
    if (next > source.lineStarts.length) return own;
    const ends = (this.logicalLineEnds ??= findLogicalLineEnds(source.text));
    const index = ends.findIndex((end) => end >= own.end);
    // The comment's own line ends a logical line only outside brackets.
    if (ends[index] > own.end + 1) return { start: own.start, end: source.lineRange(next).end };
    return {
      start: own.start,
      end: ends.find((end) => end >= source.lineStarts[next - 1]) ?? source.text.length,
    };
  }

  private codeLineFrom(line: number): number {
    const { source } = this.file;
    while (line <= source.lineStarts.length && !HAS_CODE.test(source.slice(source.lineRange(line))))
      line++;
    return line;
  }

  /** The line, with the earlier ones that a string or a backslash ties to it. */
  private joinedLine(line: number): TextRange {
    const { source, multilineTokens } = this.file;
    const range = source.lineRange(line);
    let start = range.start;
    for (let index = multilineTokens.length - 1; index >= 0; index--) {
      const token = multilineTokens[index];
      if (token.end < start) break;
      if (token.start < start) start = source.lineStarts[source.lineOf(token.start) - 1];
    }
    return { start, end: range.end };
  }
}

/** The offsets of the line breaks outside brackets and strings, and of the end of the text. */
function findLogicalLineEnds(text: string): number[] {
  const ends: number[] = [];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACKET)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth = Math.max(0, depth - 1);
    else if (depth === 0 && (token === "\n" || token === "\r")) ends.push(index);
  }
  return [...ends, text.length];
}
