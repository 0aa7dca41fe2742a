import { isAssignableTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { knownInstance } from "../../types/known-classes.js";
import type { Type, TypedDictType } from "../../types/model.js";

/** The members of a type, with aliases expanded at every level. */
export function alternativesIn(
  expected: Type,
  into = new Set<Type>(),
  seen = new Set<Type>(),
): Set<Type> {
  if (seen.has(expected)) return into;
  seen.add(expected);
  if (expected.kind === "alias") alternativesIn(resolveAlias(expected), into, seen);
  else if (expected.kind === "union")
    for (const member of expected.members) alternativesIn(member, into, seen);
  else into.add(expected);
  return into;
}

export function typedDictsIn(expected: Type): TypedDictType[] {
  if (expected.kind === "typed-dict") return [expected];
  if (expected.kind !== "union" && expected.kind !== "alias") return [];
  return [...alternativesIn(expected)].filter((member) => member.kind === "typed-dict");
}

/** The one TypedDict that a dict display must be meant as, if no other member would take a `dict`. */
export function soleTypedDictIn(expected: Type): TypedDictType | undefined {
  if (expected.kind === "typed-dict") return expected;
  const candidates = typedDictsIn(expected);
  if (candidates.length !== 1) return undefined;
  const anyDict = knownInstance("dict", [UNKNOWN, UNKNOWN]);
  const others = [...alternativesIn(expected)].filter((member) => member !== candidates[0]);
  return others.some((member) => isAssignableTo(anyDict, member)) ? undefined : candidates[0];
}
