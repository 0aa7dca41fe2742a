/** A half-open stretch of a source text, in UTF-16 code units. Every AST node is one. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export function rangeCovering(first: TextRange, last: TextRange): TextRange {
  return { start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
}

export function rangeContains(outer: TextRange, inner: TextRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
