/**
 * A stretch of a document, reduced to what decides its block structure. Markdown parsers are slow,
 * but a suite has few different outlines, and each needs to be parsed only once.
 */
export interface Outline {
  readonly lines: readonly string[];
  /** For each of `lines`, and for the line after them, its line in the document, from 1. */
  readonly origins: readonly number[];
  /** What its last lines must turn out to be, for the next stretch to start afresh. */
  readonly ending?: "code" | "heading";
}

const OPENING_FENCE = /^(`{3,}(?=[^`]*$)|~{3,})/;
const NESTED_FENCE = /^[\s>*+\d.)-]+(```|~~~)/;
const HEADING = /^#{1,6}(?= |$)/;
/** Text that can only be a paragraph's, after any marker of a list item. */
const PROSE = /^( *(?:[-*] |\d\. )?)(?:[A-Za-z`"'([]|[*_]+[A-Za-z`])/;

function isClosingFence(line: string, marker: string): boolean {
  return line.includes(marker) && /^ {0,3}(`+|~+)[ \t]*$/.test(line);
}

/** The lines from index `first` on, as they are. */
export function wholeOutline(lines: readonly string[], first: number): Outline {
  const kept = lines.slice(first);
  return {
    lines: kept,
    origins: Array.from({ length: kept.length + 1 }, (_, index) => first + index + 1),
  };
}

/**
 * Cuts a document wherever its structure starts afresh, and leaves out prose, titles and code.
 * Gives undefined for a document with a fence that is never closed.
 */
export function shortOutlines(lines: readonly string[], first: number): Outline[] | undefined {
  const outlines: Outline[] = [];
  let kept: string[] = [];
  let origins: number[] = [];
  // In HTML or in a nested fence, a line may not be what it looks like.
  let isVerbatim = false;
  const keep = (index: number, text: string): void => {
    kept.push(text);
    origins.push(index + 1);
  };
  const cutAfter = (index: number, ending?: Outline["ending"]): void => {
    origins.push(index + 2);
    outlines.push({ lines: kept, origins, ending });
    [kept, origins, isVerbatim] = [[], [], false];
  };
  for (let index = first; index < lines.length; index++) {
    const line = lines[index];
    const marker = OPENING_FENCE.exec(line)?.[0];
    const hashes = HEADING.exec(line)?.[0];
    const indent = isVerbatim ? undefined : PROSE.exec(line)?.[1];
    if (marker !== undefined) {
      keep(index, marker);
      do index++;
      while (index < lines.length && !isClosingFence(lines[index], marker));
      if (index === lines.length) return undefined;
      keep(index, marker);
      cutAfter(index, "code");
    } else if (hashes !== undefined) {
      keep(index, hashes);
      cutAfter(index, "heading");
    } else if (indent === undefined || NESTED_FENCE.test(line)) {
      isVerbatim ||= line.includes("<") || NESTED_FENCE.test(line);
      keep(index, line);
    } else {
      const startsBlock = /^[-*]/.test(indent) || (!indent.startsWith(" ") && kept.at(-1) === "");
      if (startsBlock && kept.length > 1) cutAfter(index - 1);
      if (indent !== "" || kept.at(-1) !== "x") keep(index, `${indent}x`);
    }
  }
  cutAfter(lines.length - 1);
  return outlines;
}
