/** Narrowing by `len(x)`, for the types that state their length. */
import { integerValueOf } from "../../calls/comparison/index.js";
import { elementsAtLength, lengthOf, truthinessOf } from "../../calls/operations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf, fixedTuple, minimumLengthOf } from "../../types/tuples.js";
import { membersOf } from "../../types/union.js";
import { exclude, facetsOf, mapMembers, mapParts, narrowMembers } from "./sets.js";

/** A tuple of unknown length is spelled out for a test of up to this many elements. */
const MAX_SPELLED_OUT_LENGTH = 256;

/** The lengths that a value may have, if they are few. */
function lengthsOf(type: Type): readonly (number | bigint)[] | undefined {
  const length = lengthOf(type);
  const lengths = length && membersOf(resolveAlias(length)).map(integerValueOf);
  return lengths?.every((each) => each !== undefined) ? lengths : undefined;
}

function isTruthyWhenNotEmpty(type: Type): boolean {
  if (type.kind === "literal-string" || semantics.tupleShapeOf(type)) return true;
  const truthiness = truthinessOf(type);
  if (truthiness === "ambiguous") return false;
  return lengthsOf(type)?.every((length) => length > 0 === (truthiness === "true")) ?? false;
}

/** `if len(x):` is `if x:` only where no subclass can make the two disagree. */
export function narrowByNonZeroLength(type: Type, isPositive: boolean): Type {
  return mapMembers(type, (member) =>
    facetsOf(member).some(isTruthyWhenNotEmpty)
      ? exclude(member, isPositive ? ALWAYS_FALSY : ALWAYS_TRUTHY)
      : member,
  );
}

/** `len(x) == length` holds, or fails. */
export function narrowByLength(type: Type, length: number, isEqual: boolean): Type {
  const narrowPart = (part: Type): Type => {
    const shape = semantics.tupleShapeOf(part);
    if (!shape?.variable) {
      const isPossible = lengthsOf(part)?.some((each) => (each === length) === isEqual) ?? true;
      return isPossible ? part : NEVER;
    }
    if (!isEqual) return part;
    if (length < minimumLengthOf(shape)) return NEVER;
    const isSpelledOut = exactTupleOf(part) && length <= MAX_SPELLED_OUT_LENGTH;
    return isSpelledOut ? fixedTuple(elementsAtLength(shape, length)!) : part;
  };
  return narrowMembers(type, (member) => mapParts(member, narrowPart));
}
