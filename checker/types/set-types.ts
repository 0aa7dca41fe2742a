import { interner, key } from "../query/intern.js";
import { NEVER } from "./atoms.js";
import { objectType } from "./known-classes.js";
import { flagsOf, type IntersectionType, type Type, type UnionType } from "./model.js";

const internUnion = interner<UnionType>();
const internIntersection = interner<IntersectionType>();

/** For members that are already known to be distinct, flat and not redundant. */
export function unsimplifiedUnion(members: readonly Type[]): Type {
  if (members.length <= 1) return members[0] ?? NEVER;
  return internUnion(key().refs(members), (id) => ({
    kind: "union",
    id,
    flags: flagsOf(members),
    members,
  }));
}

export function unsimplifiedIntersection(
  positive: readonly Type[],
  negative: readonly Type[],
): Type {
  if (negative.length === 0 && positive.length <= 1) return positive[0] ?? objectType();
  return internIntersection(key().refs(positive).refs(negative), (id) => ({
    kind: "intersection",
    id,
    flags: flagsOf(positive) | flagsOf(negative),
    positive,
    negative,
  }));
}
