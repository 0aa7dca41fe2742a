import { DIVERGENT, NEVER } from "./atoms.js";
import { isLiteral, literalFallback } from "./literals.js";
import { mapChildren, type TypeMapping } from "./mapper.js";
import { Holds, type Type } from "./model.js";
import { filterUnion, membersOf, union } from "./union.js";

/** Early rounds still see `Divergent` inputs, so their results are replaced, not accumulated. */
const FIRST_ACCUMULATING_ROUND = 2;
/** A counter in a loop gains a literal each round: past this many, they widen to their class. */
const MAX_GROWING_LITERALS = 5;
/** A type that still grows in this round nests without end, and is cut off. */
const FIRST_TRUNCATING_ROUND = 8;
const TRUNCATED_DEPTH = 3;

/** Replaces each argument that holds `Divergent` with `Divergent` itself. */
const COLLAPSE_ARGUMENTS: TypeMapping = {
  interest: Holds.Divergent,
  visit: (type) => (type.flags & Holds.Divergent ? DIVERGENT : type),
};

/**
 * Keeps a recursive type finite: `list[list[Divergent]]` becomes `list[Divergent]`, and
 * `int | Divergent` becomes `int`, since a type that is itself or `int` is just `int`.
 */
export function collapseRecursion(type: Type): Type {
  if (!(type.flags & Holds.Divergent) || type === DIVERGENT) return type;
  if (type.kind === "union" || type.kind === "intersection") {
    const members = membersOf(type).map(collapseMember);
    const collapsed = union(members);
    return collapsed === NEVER ? DIVERGENT : collapsed;
  }
  // The object that `int | list[Divergent]` makes only wraps the type that it spells.
  if (type.kind === "known-object")
    return mapChildren(type, { interest: Holds.Divergent, visit: collapseRecursion }, "covariant");
  return mapChildren(type, COLLAPSE_ARGUMENTS, "covariant");
}

function collapseMember(member: Type): Type {
  if (
    member === DIVERGENT ||
    (member.kind === "intersection" && member.positive.includes(DIVERGENT))
  )
    return NEVER;
  if (member.kind !== "intersection") return collapseRecursion(member);
  return mapChildren(member, { interest: Holds.Divergent, visit: collapseRecursion }, "covariant");
}

function widenGrowingLiterals(previous: Type, next: Type): Type {
  if (next.kind !== "union") return next;
  const known = new Set(membersOf(previous));
  const growing = new Set(
    next.members
      .filter((member) => isLiteral(member) && member.kind !== "enum-literal" && !known.has(member))
      .map((member) => member.kind),
  );
  for (const kind of growing) {
    if (next.members.filter((member) => member.kind === kind).length <= MAX_GROWING_LITERALS)
      growing.delete(kind);
  }
  if (growing.size === 0) return next;
  return union(
    next.members.map((member) =>
      growing.has(member.kind) && isLiteral(member) ? literalFallback(member) : member,
    ),
  );
}

function truncate(type: Type, depth: number): Type {
  const step = type.kind === "union" || type.kind === "intersection" ? 0 : 1;
  return mapChildren(
    type,
    {
      interest: undefined,
      visit: (child) => (depth < step ? DIVERGENT : truncate(child, depth - step)),
    },
    "covariant",
  );
}

/** The next guess for a type that depends on itself. Rounds count from 0. */
export function widenInCycle(previous: Type, next: Type, round: number): Type {
  if (previous === next) return next;
  if (round < FIRST_ACCUMULATING_ROUND) return collapseRecursion(next);
  // Once a round comes out whole, what earlier ones made of placeholders was no real recursion.
  const kept =
    next.flags & Holds.Divergent
      ? previous
      : filterUnion(previous, (member) => !(member.flags & Holds.Divergent));
  let widened = widenGrowingLiterals(previous, union([kept, next]));
  if (round >= FIRST_TRUNCATING_ROUND && widened !== previous)
    widened = truncate(widened, TRUNCATED_DEPTH);
  return collapseRecursion(widened);
}

/** Cycle recovery for a query that returns a type. */
export const TYPE_CYCLE = {
  initial: (): Type => DIVERGENT,
  widen: (previous: Type, next: Type, round: number): Type => widenInCycle(previous, next, round),
};
