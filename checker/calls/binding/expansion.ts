import { resolveAlias } from "../../types/aliases.js";
import { originOf } from "../../types/classes.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { enumLiteral, FALSE, TRUE } from "../../types/literals.js";
import type { IntersectionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf, fixedTuple } from "../../types/tuples.js";

/** A tuple of unions expands to their product; past this size it stays as it is. */
const MAX_TUPLE_EXPANSIONS = 64;

/** The alternatives that the typing specification lets overload resolution try in turn. */
export function expandType(given: Type): readonly Type[] | undefined {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "union":
      return type.members.flatMap((member) =>
        member.kind === "intersection" ? (remainingMembers(member) ?? member) : member,
      );
    case "intersection":
      return remainingMembers(type);
    case "instance":
      if (knownClassOfInstance(type) === "bool") return [TRUE, FALSE];
      return expandTuple(type) ?? enumMembers(type);
    default:
      return undefined;
  }
}

function enumMembers(type: Type): readonly Type[] | undefined {
  if (type.kind !== "instance") return undefined;
  const cls = originOf(type.cls);
  const names = semantics.exhaustiveEnumMembers(cls);
  return names?.length ? names.map((name) => enumLiteral(cls, name)) : undefined;
}

/** The members of `Color & ~Literal[Color.RED]`. */
function remainingMembers({ positive, negative }: IntersectionType): readonly Type[] | undefined {
  const members = positive.length === 1 ? enumMembers(positive[0]) : undefined;
  return members?.filter(
    (member) => !negative.some((other) => semantics.isSubtypeOf(member, other)),
  );
}

function expandTuple(type: Type): readonly Type[] | undefined {
  const shape = exactTupleOf(type);
  if (!shape || shape.variable) return undefined;
  const choices = shape.prefix.map((element) => expandType(element) ?? [element]);
  const count = choices.reduce((product, choice) => product * choice.length, 1);
  if (count === 1 || count > MAX_TUPLE_EXPANSIONS) return undefined;
  return choices
    .reduce<Type[][]>(
      (rows, choice) => rows.flatMap((row) => choice.map((each) => [...row, each])),
      [[]],
    )
    .map(fixedTuple);
}
