/** A document reduced to what decides its block structure, which Markdown parsers read far faster. */
export interface Outline {
  readonly lines: readonly string[];
  /** For each line of the outline, from 0, its line in the document, from 1. */
  readonly origins: readonly number[];
  /** The fences whose bodies were left out: the closing line of each, by its opening line. */
  readonly fences: ReadonlyMap<number, number>;
}

const OPENING_FENCE = /^(`{3,}(?=[^`]*$)|~{3,})/;
/** A line that can be nothing but paragraph text, and that ends no HTML block. */
const PLAIN_PROSE = /^[A-Za-z][^<>]*$/;

export function isClosingFence(line: string, marker: string): boolean {
  const fence = /^ {0,3}(`{3,}|~{3,})[ \t]*$/.exec(line)?.[1];
  return fence !== undefined && fence.startsWith(marker);
}

/** The lines from `first` on, as they are. */
export function wholeOutline(lines: readonly string[], first: number): Outline {
  const kept = lines.slice(first);
  return { lines: kept, origins: kept.map((_, index) => first + index + 1), fences: new Map() };
}

/**
 * Leaves out prose and the bodies of fences. What looks like a fence may stand in an HTML block or
 * in another fence, so the caller must see that each of `fences` is parsed as one.
 */
export function shortOutline(lines: readonly string[], first: number): Outline {
  const kept: string[] = [];
  const origins: number[] = [];
  const fences = new Map<number, number>();
  const keep = (index: number, text: string): void => {
    kept.push(text);
    origins.push(index + 1);
  };
  for (let index = first; index < lines.length; index++) {
    const line = lines[index];
    if (PLAIN_PROSE.test(line)) {
      if (kept.at(-1) !== "x") keep(index, "x");
      continue;
    }
    keep(index, line);
    const marker = OPENING_FENCE.exec(line)?.[0];
    if (marker === undefined) continue;
    let end = index + 1;
    while (end < lines.length && !isClosingFence(lines[end], marker)) end++;
    if (end === lines.length) return wholeOutline(lines, first);
    fences.set(index + 1, end + 1);
    keep(end, lines[end]);
    index = end;
  }
  return { lines: kept, origins, fences };
}
