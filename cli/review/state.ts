import { diffLines, type DiffLine, textOf } from "../../harness/report/diff.js";
import type { Change } from "../../harness/update/change.js";

export type Decision = "accept" | "reject" | "skip";

export interface ReviewItem {
  readonly change: Change;
  /** Equal for items that make the same change in different places. */
  readonly signature: string;
}

export interface ReviewState {
  readonly items: readonly ReviewItem[];
  readonly decisions: ReadonlyMap<ReviewItem, Decision>;
  readonly previous?: ReviewState | undefined;
}

/** `decided` is an earlier review, whose decisions stand for the changes that are still the same. */
export function startReview(changes: readonly Change[], decided?: ReviewState): ReviewState {
  const items = changes.map((change) => ({ change, signature: signatureOf(change) }));
  const earlier = new Map<string, (Decision | undefined)[]>();
  for (const item of decided?.items ?? []) {
    const key = identityOf(item.change);
    earlier.set(key, [...(earlier.get(key) ?? []), decided?.decisions.get(item)]);
  }
  const decisions = new Map<ReviewItem, Decision>();
  for (const item of items) {
    const decision = earlier.get(identityOf(item.change))?.shift();
    if (decision) decisions.set(item, decision);
  }
  return { items, decisions };
}

export function pendingItems({ items, decisions }: ReviewState): ReviewItem[] {
  return items.filter((item) => !decisions.has(item));
}

/** The current item, and the pending ones that make the same change. */
export function likeItems(state: ReviewState): ReviewItem[] {
  const pending = pendingItems(state);
  return pending.filter(({ signature }) => signature === pending[0].signature);
}

export function decide(
  state: ReviewState,
  items: readonly ReviewItem[],
  decision: Decision,
): ReviewState {
  if (items.length === 0) return state;
  const decisions = new Map(state.decisions);
  for (const item of items) decisions.set(item, decision);
  return { items: state.items, decisions, previous: state };
}

export function changesDecided({ items, decisions }: ReviewState, decision: Decision): Change[] {
  return items.filter((item) => decisions.get(item) === decision).map(({ change }) => change);
}

export function identityOf({ spec, test, kind, before, after }: Change): string {
  return JSON.stringify([spec.path, test.name, kind, before, after]);
}

/** The words that go and the words that come, without the text around them. */
function signatureOf({ before, after }: Change): string {
  const lines = diffLines(before, after, 0).filter(({ kind }) => kind !== "gap");
  const changedText = ({ kind, segments }: DiffLine): string =>
    `${kind} ${segments.length === 1 ? textOf(segments) : segments.flatMap(({ text, changed }) => (changed ? text : [])).join("\0")}`;
  return JSON.stringify([...new Set(lines.map(changedText))]);
}
