/** The set operations that narrowing is made of. */
import { query2 } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { isNone } from "../../types/known-classes.js";
import type { IntersectionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { unsimplifiedUnion } from "../../types/set-types.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import { filterUnion, mapUnion, membersOf, union, UnionBuilder } from "../../types/union.js";

/** A union this small is always simplified afresh, which also catches the rare exceptions. */
const MAX_RESIMPLIFIED_MEMBERS = 4;

/** A type that has had this many classes or literals excluded notes no more, so long chains of tests stay linear. */
const MAX_EXCLUSIONS = 32;
const OPEN_LITERALS: readonly Type["kind"][] = ["int-literal", "str-literal", "bytes-literal"];

/** `(A or B) and (C or D) and ...` doubles a union with each test, until it has this many intersections of three or more. */
const MAX_CROSSINGS = 32;

const UNCHANGED = { initial: (type: Type): Type => type };

/** `type & constraint`. */
export const restrict: (type: Type, constraint: Type) => Type = query2(
  (type: Type, constraint: Type) => intersection([withoutAbsorbed(type, constraint), constraint]),
  UNCHANGED,
);

/** In `(A | B) & A`, `A` will absorb `B & A`: dropping `B` first keeps large unions cheap. */
function withoutAbsorbed(type: Type, constraint: Type): Type {
  if (type.kind !== "union") return type;
  const whole = type.members.find((member) => hasSameParts(member, constraint));
  if (!whole || constraint.kind === "intersection") return type;
  const negativesOf = (member: Type): readonly Type[] =>
    member.kind === "intersection" ? member.negative : [];
  const isAbsorbed = (member: Type): boolean =>
    member !== whole && negativesOf(whole).every((each, at) => each === negativesOf(member)[at]);
  return filterUnion(type, (member) => !isAbsorbed(member));
}

/** `type & ~excluded`. A type variable or `NewType` goes once all that it stands for is excluded. */
export const exclude: (type: Type, excluded: Type) => Type = query2(
  (type: Type, excluded: Type) =>
    shrinkMembers(type, (member) =>
      hasExcludedEnough(member, excluded)
        ? member.positive.some((part) => semantics.isSubtypeOf(part, excluded))
          ? NEVER
          : member
        : filterUnion(
            intersection([member], [excluded]),
            (rest) => expandedMembersOf(rest)?.length !== 0,
          ),
    ),
  UNCHANGED,
);

/** Exclusions that can add up to an exhaustive test, of enum members for one, are always kept. */
function hasExcludedEnough(member: Type, excluded: Type): member is IntersectionType {
  if (member.kind !== "intersection" || member.negative.length < MAX_EXCLUSIONS) return false;
  const isOneOfMany =
    excluded.kind === "instance" ? !isNone(excluded) : OPEN_LITERALS.includes(excluded.kind);
  return isOneOfMany && !member.positive.some(underlyingTypeOf);
}

/** What is left of `type` if any one of several tests narrowed it, each to one of the `outcomes`. */
export function eitherOutcome(type: Type, outcomes: readonly Type[]): Type {
  const crossings = (each: Type): number =>
    membersOf(each).filter((member) => partsOf(member).length > 2).length;
  const before = crossings(type);
  const isMultiplying =
    before >= MAX_CROSSINGS && outcomes.reduce((sum, each) => sum + crossings(each), 0) > before;
  return isMultiplying ? type : union(outcomes);
}

/**
 * `mapMembers` for a map that only excludes. Members that stay, or merely gain a negative part, do not
 * become redundant with each other, so a long chain of tests need not compare them all again and again.
 */
export function shrinkMembers(type: Type, shrink: (member: Type) => Type): Type {
  const resolved = resolveAlias(type);
  if (resolved.kind !== "union") return resolved === NEVER ? resolved : shrink(resolved);
  const { members } = resolved;
  const shrunk = members.map(shrink);
  const isIntact = (rest: Type, at: number): boolean =>
    rest === NEVER ||
    rest === members[at] ||
    (rest.kind === "intersection" && hasSameParts(rest, members[at]));
  if (members.length <= MAX_RESIMPLIFIED_MEMBERS || !shrunk.every(isIntact)) return union(shrunk);
  return unsimplifiedUnion(shrunk.filter((rest) => rest !== NEVER));
}

function hasSameParts(left: Type, right: Type): boolean {
  const [first, second] = [partsOf(left), partsOf(right)];
  return first.length === second.length && first.every((part, at) => part === second[at]);
}

export function mapMembers(type: Type, map: (member: Type) => Type): Type {
  return type === NEVER ? type : mapUnion(resolveAlias(type), map);
}

export function filterMembers(type: Type, keep: (member: Type) => boolean): Type {
  return filterUnion(resolveAlias(type), keep);
}

/** The positive parts of an intersection, or any other type alone. */
export function partsOf(member: Type): readonly Type[] {
  return member.kind === "intersection" ? member.positive : [member];
}

/** The bound or constraints of a type variable, or the base of a `NewType`. */
export function underlyingTypeOf(type: Type): Type | undefined {
  if (type.kind === "newtype") return semantics.newTypeBase(type);
  if (type.kind !== "typevar") return undefined;
  const { upper, constraints } = boundsOf(type);
  return (upper ?? constraints) && resolveAlias(upperBoundOf(type));
}

/** Everything that a value of this union member is at once: its parts, and their bounds. */
export function facetsOf(member: Type): readonly Type[] {
  if (member.kind === "intersection") return member.positive.flatMap(facetsOf);
  const underlying = underlyingTypeOf(member);
  return underlying ? facetsOf(underlying) : [member];
}

/** The member with its type variables and `NewType`s replaced by what they stand for, if it has any. */
export function expandedMembersOf(member: Type): readonly Type[] | undefined {
  if (member.kind !== "intersection") {
    const underlying = underlyingTypeOf(member);
    return underlying && membersOf(underlying);
  }
  if (!member.positive.some(underlyingTypeOf)) return undefined;
  const positive = member.positive.map((part) => underlyingTypeOf(part) ?? part);
  return membersOf(intersection(positive, member.negative));
}

/**
 * Narrows each member of a union. A type variable or `NewType` is judged by the alternatives that it
 * stands for, and keeps its identity: it becomes `T & tuple[int, int]`, or stays `T`.
 */
export function narrowMembers(type: Type, narrow: (member: Type) => Type): Type {
  return mapMembers(type, (member) => {
    const expanded = expandedMembersOf(member);
    if (!expanded) return narrow(member);
    const narrowed = expanded.map((each) => narrowMembers(each, narrow));
    if (narrowed.every((each, at) => each === expanded[at])) return member;
    return union(narrowed.map((each) => restrict(member, each)));
  });
}

/** Maps the positive parts of an intersection, or the whole of any other type. */
export function mapParts(member: Type, map: (part: Type) => Type): Type {
  if (member.kind !== "intersection") return map(member);
  const positive = member.positive.map(map);
  const isUnchanged = positive.every((part, at) => part === member.positive[at]);
  return isUnchanged ? member : intersection(positive, member.negative);
}

/** The only member of an enum is spelled as its class, as it is in a union. */
export function soleMemberAsClass(type: Type): Type {
  return type.kind === "enum-literal" ? new UnionBuilder().add(type).build() : type;
}
