import type { Assertion } from "../assertions/find-assertions.js";
import type { MatchedFile } from "../run/judge.js";
import type { SpecFile } from "../run/spec-file.js";
import { blockAt, markdownLine } from "../spec/model.js";
import { fencePrefix, type LineEdit } from "./change.js";
import { CommentPlaces } from "./comment-places.js";

export interface EditedLines {
  readonly edit: LineEdit;
  readonly before: string;
  readonly after: string;
}

/** Rewrites the assertion comments of one embedded file, a line of code at a time. */
export class LineEditor {
  private readonly places: CommentPlaces;
  private readonly prefersStacks: boolean;

  constructor(
    private readonly spec: SpecFile,
    private readonly matched: MatchedFile,
  ) {
    const { asserted } = matched;
    this.places = new CommentPlaces(asserted);
    const lone = asserted.allAssertions.filter(
      ({ targetLine }) => asserted.assertionsFor(targetLine).length === 1,
    );
    this.prefersStacks = 2 * lone.filter(isStacked).length > lone.length;
  }

  /** An undefined rewrite removes its assertion. Gives undefined if nothing can be changed. */
  edit(
    target: number,
    rewrites: ReadonlyMap<Assertion, string | undefined>,
    additions: readonly string[],
    note: (message: string) => void,
  ): EditedLines | undefined {
    const { file, asserted } = this.matched;
    const present = asserted.assertionsFor(target);
    const first = Math.min(target, ...present.map(({ line }) => line));
    const { fence } = blockAt(file, target);
    if (blockAt(file, first).fence !== fence || markdownLine(file, target) === fence.endLine) {
      note("This line cannot be updated: it is at the edge of its block.");
      return undefined;
    }
    const old = Array.from({ length: target - first + 1 }, (_, index) =>
      asserted.lineText(first + index),
    );
    const kept = present.filter(
      (assertion) => !rewrites.has(assertion) || rewrites.get(assertion) !== undefined,
    );
    const canTrail = this.places.canTrail(target) && kept.every(isStacked);
    const wantsStack =
      additions.length > 1 || (present.length > 0 ? present.some(isStacked) : this.prefersStacks);
    const stacks = this.places.canStandAbove(target) && (wantsStack || !canTrail);
    const trailing = !stacks && canTrail ? additions[0] : undefined;
    for (const comment of stacks ? [] : additions.slice(Number(canTrail))) {
      note(
        `There is no place for \`${comment}\`: a comment cannot stand in a string or after a backslash.`,
      );
    }
    const prefix = fencePrefix(this.spec, fence.line);
    const indent = /^[ \t]*/.exec(old[old.length - 1])?.[0] ?? "";
    const lines = old.flatMap((text, index) => {
      const line = first + index;
      const source = this.spec.lines[markdownLine(file, line) - 1];
      const edited = this.rewriteLine(line, rewrites, line === target ? trailing : undefined);
      const isGone = line !== target && edited.trim() === "";
      const stack =
        line === target && stacks ? additions.map((comment) => prefix + indent + comment) : [];
      return isGone ? [] : [...stack, source.slice(0, source.length - text.length) + edited];
    });
    const line = markdownLine(file, first);
    const before = this.spec.lines.slice(line - 1, line - 1 + old.length).join("\n");
    const after = lines.join("\n");
    return before === after
      ? undefined
      : { edit: { line, count: old.length, lines }, before, after };
  }

  /** An assertion must start its comment, so `trailing` goes before any other. */
  private rewriteLine(
    line: number,
    rewrites: ReadonlyMap<Assertion, string | undefined>,
    trailing: string | undefined,
  ): string {
    const { asserted } = this.matched;
    const lineStart = asserted.source.lineStarts[line - 1];
    const text = asserted.lineText(line);
    const commentStart = this.places.commentOn(line)?.start ?? lineStart + text.length;
    const code = text.slice(0, commentStart - lineStart);
    const own = [...rewrites]
      .filter(([assertion]) => assertion.line === line)
      .sort(([a], [b]) => b.start - a.start);
    if (own.length === 0 && trailing === undefined) return text;
    let comment = text.slice(code.length);
    for (const [assertion, replacement] of own) {
      const start = assertion.start - commentStart;
      const rest = comment.slice(start + assertion.text.length);
      comment =
        comment.slice(0, start) +
        (replacement === undefined ? rest.trimStart() : replacement + rest);
    }
    if (trailing !== undefined) comment = `${trailing}  ${comment}`;
    return ((code === text ? `${code.trimEnd()}  ` : code) + comment).trimEnd();
  }
}

function isStacked({ line, targetLine }: Assertion): boolean {
  return line !== targetLine;
}
