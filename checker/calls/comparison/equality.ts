/** Decides `==` from builtin behaviour alone. Comparisons and narrowing share it. */
import { query } from "../../query/query.js";
import { isDisjointFrom } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { truthinessOfBoolean } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import {
  enumLiteral,
  FALSE,
  isLiteral,
  isSameLiteral,
  TRUE,
  withPromotable,
} from "../../types/literals.js";
import type {
  ClassLiteral,
  IntersectionType,
  Truthiness,
  TupleShape,
  Type,
} from "../../types/model.js";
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

/** Up to this many values are searched one by one. */
const MAX_UNINDEXED_VALUES = 8;

const enumValuesOf: (cls: ClassLiteral) => readonly Type[] | undefined = query(
  (cls: ClassLiteral) =>
    semantics.exhaustiveEnumMembers(cls)?.map((name) => enumLiteral(cls, name)),
  { initial: () => undefined },
);

/** The members of `bool`, or of an enum that has no other values. */
export function finiteValuesOf(type: Type): readonly Type[] | undefined {
  if (type.kind !== "instance") return undefined;
  const cls = originOf(type.cls);
  if (cls.known === "bool") return [TRUE, FALSE];
  return cls.known ? undefined : enumValuesOf(cls);
}

/** The values that the intersection does not exclude by name. */
function remainingValues(values: readonly Type[], { negative }: IntersectionType): Type[] {
  const excluded = new Set<Type>(
    negative.filter(isLiteral).map((each) => withPromotable(each, true)),
  );
  return values.filter((value) => !excluded.has(value));
}

function isIndirect(type: Type): boolean {
  if (type.kind !== "typevar") return type.kind === "newtype";
  // A variable may stand for a subclass of its bound with an `__eq__` of its own, unless there is none.
  const { upper, constraints } = boundsOf(type);
  return upper
    ? valuesOf(upper).every((each) => isLiteral(each) || isOneObject(each))
    : constraints !== undefined;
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
    else if (finite) values.push(...remainingValues(finite, type));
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

function areAllEqual(
  lefts: readonly Type[],
  rights: readonly Type[],
  mode: EqualityMode,
  depth: number,
): Truthiness {
  const candidatesFor = candidateFinder(rights, mode);
  let verdict: Truthiness | undefined;
  for (const left of lefts) {
    const candidates = candidatesFor(left);
    const verdicts = candidates.map((right) => areValuesEqual(left, right, mode, depth));
    if (candidates.length < rights.length) verdicts.push("false");
    for (const own of verdicts) {
      if (own === "ambiguous" || (verdict && verdict !== own)) return "ambiguous";
      verdict = own;
    }
  }
  return verdict ?? "ambiguous";
}

/** Literals whose keys differ are unequal. */
function keyOf(value: Type, mode: EqualityMode): unknown {
  if (value.kind === "enum-literal" && familyOf(value, mode) === "identity")
    return upcalls.hasDistinctMembers(value.cls) ? value.value : undefined;
  return scalarKeyOf(value, mode);
}

/** Picks out those of `values` that might equal a value, so that large unions are not compared pairwise. */
export function candidateFinder(
  values: readonly Type[],
  mode: EqualityMode,
): (value: Type) => readonly Type[] {
  if (values.length <= MAX_UNINDEXED_VALUES) return () => values;
  const byKey = new Map<unknown, Type[]>();
  for (const value of values) {
    const key = keyOf(value, mode);
    const group = byKey.get(key);
    if (group) group.push(value);
    else byKey.set(key, [value]);
  }
  const unkeyed = byKey.get(undefined) ?? [];
  return (value) => {
    const key = keyOf(value, mode);
    return key === undefined ? values : [...(byKey.get(key) ?? []), ...unkeyed];
  };
}

export function areValuesEqual(left: Type, right: Type, mode: EqualityMode, depth = 0): Truthiness {
  if (left.kind === right.kind && (left.kind === "str-literal" || left.kind === "int-literal"))
    return truthinessOfBoolean(left.value === (right as typeof left).value);
  const family = familyOf(left, mode);
  const otherFamily = family === "custom" ? family : familyOf(right, mode);
  if (otherFamily === "custom") return "ambiguous";
  if (
    isDefinitionObject(left) ? !isOneObject(right) : isDefinitionObject(right) && !isOneObject(left)
  )
    return "ambiguous";
  if (family !== otherFamily) {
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

/** Classes, functions, modules and the like are told apart only from other single objects. */
function isDefinitionObject(type: Type): boolean {
  return type.kind !== "enum-literal" && type.kind !== "instance" && isOneObject(type);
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
