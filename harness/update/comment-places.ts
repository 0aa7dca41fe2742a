import { type TextRange, walk } from "../../checker/index.js";
import type { AssertedFile } from "../assertions/find-assertions.js";

/** Where in a Python file a comment can go without changing the code. */
export class CommentPlaces {
  /** The lines that end inside a string, or in a backslash. */
  private readonly continued = new Set<number>();
  private readonly comments = new Map<number, TextRange>();

  constructor(private readonly file: AssertedFile) {
    const { source, parsed } = file;
    const spans = [...parsed.multilineTokens];
    walk(parsed.module, (node) => {
      if (node.kind === "Interpolation") spans.push(node);
    });
    for (const { start, end } of spans) {
      for (let line = source.lineOf(start), last = source.lineOf(end); line < last; line++)
        this.continued.add(line);
    }
    for (const comment of parsed.comments) this.comments.set(source.lineOf(comment.start), comment);
  }

  commentOn(line: number): TextRange | undefined {
    return this.comments.get(line);
  }

  canStandAbove(line: number): boolean {
    return !this.continued.has(line - 1);
  }

  canTrail(line: number): boolean {
    const { source, parsed } = this.file;
    const { start, end } = source.lineRange(line);
    const code = source.text.slice(start, this.commentOn(line)?.start ?? end).trim();
    if (code === "" || code.endsWith("\\") || this.continued.has(line)) return false;
    // A string that is never closed would swallow the comment.
    return parsed.errors.every(({ span }) => span.start > end || span.end < start);
  }
}
