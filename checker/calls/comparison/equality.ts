/** Decides `==` from builtin behaviour alone. Comparisons and narrowing share it. */
import { isDisjointFrom } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { truthinessOfBoolean } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import { enumLiteral, FALSE, isLiteral, isSameLiteral, TRUE } from "../../types/literals.js";
import type { Truthiness, TupleShape, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { minimumLengthOf } from "../../types/tuples.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import {
  type EqualityFamily,
  type EqualityMode,
  familyOf,
  isOneObject,
  scalarKeyOf,
} from "./equality-semantics.js";
import { isSameConstrainedTypeVar } from "./identity.js";
import { upcalls } from "./upcalls.js";

/** Tuples may hold themselves through an alias; deeper than this, they are not compared. */
const MAX_TUPLE_DEPTH = 6;

/** The members of `bool`, or of an enum that has no other values. */
export function finiteValuesOf(type: Type): readonly Type[] | undefined {
  if (type.kind !== "instance") return undefined;
  const cls = originOf(type.cls);
  if (cls.known === "bool") return [TRUE, FALSE];
  if (cls.known) return undefined;
  return semantics.exhaustiveEnumMembers(cls)?.map((member) => enumLiteral(cls, member));
}

function isIndirect(type: Type): boolean {
  return type.kind === "typevar" || type.kind === "newtype";
}

function underlyingOf(type: Type): Type {
  if (type.kind === "typevar") return upperBoundOf(type);
  return type.kind === "newtype" ? semantics.newTypeBase(type) : type;
}

/** The kinds of value that a type covers, with finite types spelled out as literals. */
export function valuesOf(given: Type, values: Type[] = []): Type[] {
  const type = resolveAlias(given);
  if (type.kind === "union") for (const member of type.members) valuesOf(member, values);
  else if (isIndirect(type)) valuesOf(underlyingOf(type), values);
  else if (type.kind === "intersection") {
    const exact = type.positive.find((part) => isLiteral(part) || isOneObject(part));
    const finite = exact ? undefined : type.positive.map(finiteValuesOf).find(Boolean);
    if (exact) values.push(exact);
    else if (finite) values.push(...finite.filter((value) => !isDisjointFrom(value, type)));
    else if (!type.positive.some(isIndirect)) values.push(type);
    else valuesOf(intersection(type.positive.map(underlyingOf), type.negative), values);
  } else if (type.kind !== "never") values.push(...(finiteValuesOf(type) ?? [type]));
  return values;
}

/** Whether `left` and `right` are equal. For the mode `!=`, as `__ne__` would have it. */
export function areEqual(left: Type, right: Type, mode: EqualityMode, depth = 0): Truthiness {
  if (isSameConstrainedTypeVar(left, right)) {
    const { constraints = [] } = boundsOf(left);
    if (constraints.every((each) => areEqual(each, each, mode, depth) === "true")) return "true";
  }
  return areAllEqual(valuesOf(left), valuesOf(right), mode, depth);
}

/** The same for results of `valuesOf`. */
export function areAllEqual(
  lefts: readonly Type[],
  rights: readonly Type[],
  mode: EqualityMode,
  depth = 0,
): Truthiness {
  let verdict: Truthiness | undefined;
  for (const left of lefts) {
    for (const right of rights) {
      const own = areValuesEqual(left, right, mode, depth);
      if (own === "ambiguous" || (verdict && verdict !== own)) return "ambiguous";
      verdict = own;
    }
  }
  return verdict ?? "ambiguous";
}

export function areValuesEqual(left: Type, right: Type, mode: EqualityMode, depth = 0): Truthiness {
  const family = familyOf(left, mode);
  const otherFamily = family === "custom" ? family : familyOf(right, mode);
  if (otherFamily === "custom") return "ambiguous";
  if (family !== otherFamily) {
    // A class with the default `__eq__` may share a subclass with a builtin, but that is rare.
    return isBaseOfOther(left, right, family, otherFamily) ? "ambiguous" : "false";
  }
  if (isLiteral(left) && isLiteral(right) && isSameLiteral(left, right)) return "true";
  if (left === right && isOneObject(left)) return "true";
  switch (family) {
    case "identity":
      return areDifferentObjects(left, right) ? "false" : "ambiguous";
    case "tuple":
      return depth < MAX_TUPLE_DEPTH
        ? areTuplesEqual(shapeOf(left), shapeOf(right), mode, depth + 1)
        : "ambiguous";
    case "dict":
      return "ambiguous";
    default:
      return areScalarsEqual(left, right, mode);
  }
}

/** `Mixin` against `class Code(Mixin, int)`: a `Mixin` may well be that very `Code`. */
function isBaseOfOther(
  left: Type,
  right: Type,
  family: EqualityFamily,
  otherFamily: EqualityFamily,
): boolean {
  if (family === "identity") return left.kind === "instance" && semantics.isSubtypeOf(right, left);
  return otherFamily === "identity" && isBaseOfOther(right, left, otherFamily, family);
}

function areDifferentObjects(left: Type, right: Type): boolean {
  if (left.kind === "enum-literal" && right.kind === "enum-literal")
    return left.cls !== right.cls || upcalls.hasDistinctMembers(left.cls);
  return isDisjointFrom(left, right);
}

function areScalarsEqual(left: Type, right: Type, mode: EqualityMode): Truthiness {
  const leftKey = scalarKeyOf(left, mode);
  const rightKey = scalarKeyOf(right, mode);
  if (leftKey !== undefined && rightKey !== undefined)
    return truthinessOfBoolean(leftKey === rightKey);
  return excludesString(left, rightKey) || excludesString(right, leftKey) ? "false" : "ambiguous";
}

/** Only a string of literal origin that is not `Literal["a"]` is sure not to equal `"a"`. */
function excludesString(type: Type, key: unknown): boolean {
  return (
    type.kind === "intersection" &&
    type.positive.some((part) => part.kind === "literal-string") &&
    type.negative.some((part) => part.kind === "str-literal" && part.value === key)
  );
}

function shapeOf(type: Type): TupleShape | undefined {
  if (type.kind !== "intersection") return semantics.tupleShapeOf(type);
  return type.positive.map(semantics.tupleShapeOf).find(Boolean);
}

function areTuplesEqual(
  left: TupleShape | undefined,
  right: TupleShape | undefined,
  mode: EqualityMode,
  depth: number,
): Truthiness {
  if (!left || !right) return "ambiguous";
  if (!left.variable && left.prefix.length < minimumLengthOf(right)) return "false";
  if (!right.variable && right.prefix.length < minimumLengthOf(left)) return "false";
  if (left.variable || right.variable) return "ambiguous";
  const elementMode: EqualityMode = { op: "==", strict: mode.strict };
  let verdict: Truthiness = "true";
  for (const [at, element] of left.prefix.entries()) {
    const own = areEqual(element, right.prefix[at], elementMode, depth);
    if (own === "false") return own;
    if (own === "ambiguous") verdict = own;
  }
  return verdict;
}
