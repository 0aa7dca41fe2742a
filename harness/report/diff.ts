import { diffArrays, structuredPatch } from "diff";

/** A run of text, marked if the other side lacks it. */
export interface Segment {
  readonly text: string;
  readonly changed: boolean;
}

export interface DiffLine {
  readonly kind: "same" | "removed" | "added" | "gap";
  readonly segments: readonly Segment[];
}

/** Diffing takes quadratic time in the number of edits. Past this, all counts as changed. */
const MAX_EDITS = 1000;
/** Lines that share less than this are shown as rewritten, rather than as a rash of marks. */
const MIN_SHARED = 0.3;

const whole = (text: string, changed = false): Segment[] => [{ text, changed }];

/** Two texts, each with the words that the other lacks marked. */
export function markChanges(before: string, after: string): [Segment[], Segment[]] {
  const words = (text: string): string[] => text.match(/[\p{L}\p{N}_]+|\s+|[^]/gu) ?? [];
  const parts = diffArrays(words(before), words(after), { maxEditLength: MAX_EDITS });
  if (!parts) return [whole(before, true), whole(after, true)];
  const side = (other: "added" | "removed"): Segment[] =>
    parts
      .filter((part) => !part[other])
      .map((part) => ({ text: part.value.join(""), changed: part.added || part.removed }));
  return [side("added"), side("removed")];
}

/** A unified diff, with the changed words of each rewritten line marked. */
export function diffLines(before: string, after: string, context: number): DiffLine[] {
  const ended = (text: string): string => (text === "" ? "" : `${text}\n`);
  const patch = structuredPatch("", "", ended(before), ended(after), "", "", {
    context,
    maxEditLength: MAX_EDITS,
  });
  if (!patch) return replacement(before.split("\n"), after.split("\n"));
  return patch.hunks.flatMap((hunk, index) => {
    let lines: DiffLine[] = index > 0 ? [{ kind: "gap", segments: whole("…") }] : [];
    let removed: string[] = [];
    let added: string[] = [];
    for (const line of hunk.lines) {
      if (line.startsWith("-")) removed.push(line.slice(1));
      else if (line.startsWith("+")) added.push(line.slice(1));
      else {
        if (removed.length + added.length > 0) lines = lines.concat(replacement(removed, added));
        lines.push({ kind: "same", segments: whole(line.slice(1)) });
        [removed, added] = [[], []];
      }
    }
    return lines.concat(replacement(removed, added));
  });
}

function replacement(removed: readonly string[], added: readonly string[]): DiffLine[] {
  const pairs = removed.slice(0, added.length).map((line, index) => {
    const marked = markChanges(line, added[index]);
    const shared = textOf(marked[0].filter(({ changed }) => !changed)).length;
    return shared >= MIN_SHARED * Math.min(line.length, added[index].length) ? marked : undefined;
  });
  return [
    ...removed.map((line, index): DiffLine => ({
      kind: "removed",
      segments: pairs[index]?.[0] ?? whole(line),
    })),
    ...added.map((line, index): DiffLine => ({
      kind: "added",
      segments: pairs[index]?.[1] ?? whole(line),
    })),
  ];
}

export function textOf(segments: readonly Segment[]): string {
  return segments.map(({ text }) => text).join("");
}

export const DIFF_SIGNS = { same: " ", removed: "-", added: "+", gap: " " } as const;
