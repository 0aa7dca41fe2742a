/** Narrowing by `==`, which says something only where the operands' `__eq__` is known. */
import {
  areEqual,
  areValuesEqual,
  candidateFinder,
  type EqualityMode,
  familyOf,
  finiteValuesOf,
  integerValueOf,
  payloadOf,
  valuesOf,
} from "../../calls/comparison/index.js";
import { argument, callDunder } from "../../calls/index.js";
import { isDisjointFrom, isEquivalentTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { boolLiteral, intLiteral, isLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { boundsOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import {
  exclude,
  expandedMembersOf,
  filterMembers,
  partsOf,
  restrict,
  shrinkMembers,
} from "./sets.js";

/** The values of the other operand. */
interface Others {
  readonly values: readonly Type[];
  /** Those that may equal `value`. */
  equalTo(value: Type): readonly Type[];
}

/** The part of `type` that can equal a value of type `other`. */
export function keepEqual(type: Type, other: Type, mode: EqualityMode): Type {
  const values = valuesOf(other);
  if (values.length === 0) return type;
  const candidatesFor = candidateFinder(values, mode);
  const equalTo = (value: Type): Type[] =>
    candidatesFor(value).filter((each) => areValuesEqual(value, each, mode) !== "false");
  const narrowed = keepEqualToAny(type, { values, equalTo }, mode);
  return isCorrelated(type, resolveAlias(other), mode) ? restrict(narrowed, other) : narrowed;
}

/** Whichever constraint the variable stands for, an equal value has that very type. */
function isCorrelated(type: Type, other: Type, mode: EqualityMode): boolean {
  const constraints = other.kind === "typevar" ? boundsOf(other).constraints : undefined;
  return constraints?.every((each) => isEquivalentTo(keepEqual(type, each, mode), each)) ?? false;
}

function keepEqualToAny(type: Type, others: Others, mode: EqualityMode): Type {
  const members = membersOf(resolveAlias(type));
  const narrowed = members.map((member) => keepEqualMember(member, others, mode));
  if (narrowed.every((each, at) => each === members[at])) return type;
  // A member that stays, such as `Any`, cannot be one of those that went.
  const removed = members.filter(
    (member, at) => narrowed[at] === NEVER && member.kind !== "intersection",
  );
  return union(
    narrowed.map((member) =>
      member === NEVER || familyOf(member, mode) !== "custom"
        ? member
        : removed.reduce((rest, each) => exclude(rest, each), member),
    ),
  );
}

/** The member has a few values that can be named, perhaps behind a type variable or `NewType`. */
function isFinite(member: Type): boolean {
  return (
    partsOf(member).some(finiteValuesOf) || (expandedMembersOf(member)?.some(isFinite) ?? false)
  );
}

/** The member, cut down to some of its values. */
function restrictToValues(
  member: Type,
  values: readonly Type[],
  keep: (value: Type) => boolean,
): Type {
  const kept = values.filter(keep);
  return kept.length === values.length ? member : restrict(member, union(kept));
}

function keepEqualMember(member: Type, others: Others, mode: EqualityMode): Type {
  const values = valuesOf(member);
  const mayBeEqual = (value: Type): boolean => others.equalTo(value).length > 0;
  const variable = partsOf(member).find((part) => part.kind === "typevar");
  if (variable && boundsOf(variable).constraints) {
    const narrowed = values.map((value) => keepEqualMember(value, others, mode));
    const isUnchanged = narrowed.every((each, at) => each === values[at]);
    return isUnchanged ? member : restrict(member, union(narrowed));
  }
  // A variable with a bound keeps its whole range.
  if (variable === member) return member;
  if (finiteValuesOf(member)) {
    const kept = values.filter(mayBeEqual);
    if (kept.length === values.length) return member;
    const rank = new Map(
      kept.map((value) => [value, others.values.indexOf(others.equalTo(value)[0])]),
    );
    return union(kept.sort((left, right) => rank.get(left)! - rank.get(right)!));
  }
  if (values.length !== 1 || values[0] !== member)
    return restrictToValues(member, values, mayBeEqual);
  const candidates = others.equalTo(member);
  if (candidates.length === 0) return NEVER;
  const literals: Type[] = [];
  for (const other of candidates) {
    const literal = literalEqualTo(member, other, mode);
    if (!literal) return member;
    const narrowed = restrict(member, literal);
    // A string can equal a literal without being of literal origin.
    if (narrowed === NEVER && familyOf(member, mode) === "str") return member;
    literals.push(narrowed);
  }
  return union(literals);
}

/** What a broad `int`, `str`, `bytes` or open enum is taken to be, if it equals the literal `other`. */
function literalEqualTo(member: Type, other: Type, mode: EqualityMode): Type | undefined {
  if (!isLiteral(other) || areValuesEqual(other, other, mode) !== "true") return undefined;
  if (familyOf(member, mode) === "custom") return undefined;
  for (const part of partsOf(member)) {
    if (part.kind === "literal-string")
      return other.kind === "enum-literal" ? payloadOf(other, mode) : other;
    if (part.kind !== "instance") continue;
    if (other.kind === "enum-literal" && originOf(part.cls) === other.cls) return other;
    const known = knownClassOfInstance(part);
    if (known === "int" || known === "str" || known === "bytes") return other;
  }
  return undefined;
}

/** Builtin equality, or else an enum's own method that is declared to return one fixed result. */
function isAlwaysEqual(left: Type, right: Type, mode: EqualityMode): boolean {
  const builtin = areValuesEqual(left, right, mode);
  if (builtin !== "ambiguous" || left.kind !== "enum-literal") return builtin === "true";
  if (familyOf(left, mode) !== "custom") return false;
  // The other operand's own method may get to decide.
  if (right.kind !== "enum-literal" && familyOf(right, mode) === "custom") return false;
  const method = mode.op === "==" ? "__eq__" : "__ne__";
  const { returnType } = callDunder(left, method, [argument(right)]);
  return returnType?.kind === "bool-literal" && returnType.value === (mode.op === "==");
}

/** `1` and `True` are equal, and so are `0` and `False`. */
function literalsEqualTo(value: Type): Type[] {
  const integer = integerValueOf(value);
  if (integer !== 0 && integer !== 1) return [value];
  return [value, value.kind === "bool-literal" ? intLiteral(integer) : boolLiteral(integer === 1)];
}

/**
 * The part of `type` that can differ from a value of type `other`. `in` tries identity first, so with
 * `orIdentical` any object is excluded; else one that is no literal is excluded from gradual types only.
 */
export function dropEqual(type: Type, other: Type, mode: EqualityMode, orIdentical = false): Type {
  const others = valuesOf(other);
  const equalsAll = (value: Type): boolean =>
    others.every((each) => isAlwaysEqual(each, value, mode));
  const resolved = resolveAlias(other);
  const isVariable = resolved.kind === "typevar" && boundsOf(resolved).constraints !== undefined;
  if (others.length === 0) return type;
  if (!others.every(equalsAll))
    return filterMembers(
      type,
      (member) => !isVariable || areEqual(member, resolved, mode) !== "true",
    );
  const excluded = isVariable ? [resolved] : others.flatMap(literalsEqualTo);
  return shrinkMembers(type, (member) => {
    if (isLiteral(member)) return equalsAll(member) ? NEVER : member;
    const values = valuesOf(member);
    if (values.every(equalsAll)) return NEVER;
    if (isFinite(member) && values.some(equalsAll)) return dropValues(member, values, equalsAll);
    const isLiteralString = partsOf(member).some((part) => part.kind === "literal-string");
    const isOpen = partsOf(member).some(({ kind }) => kind === "dynamic" || kind === "typevar");
    return excluded.reduce((rest, each) => {
      if (!orIdentical && !isOpen && !isVariable && !isLiteral(each)) return rest;
      const payload = isLiteralString && each.kind === "enum-literal" && payloadOf(each, mode);
      return isDisjointFrom(rest, payload || each) ? rest : exclude(rest, payload || each);
    }, member);
  });
}

function dropValues(
  member: Type,
  values: readonly Type[],
  isDropped: (value: Type) => boolean,
): Type {
  return partsOf(member).some((part) => part.kind === "newtype")
    ? restrictToValues(member, values, (value) => !isDropped(value))
    : exclude(member, union(values.filter(isDropped)));
}
