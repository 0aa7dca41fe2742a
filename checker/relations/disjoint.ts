import { query2 } from "../query/query.js";
import { resolveAlias } from "../types/aliases.js";
import { ANY, NEVER } from "../types/atoms.js";
import {
  classOfInstance,
  isClassType,
  originOf,
  specializationOf,
  unknownSpecialized,
} from "../types/classes.js";
import { Decorated } from "../types/decorator-data.js";
import { isNone, isObject, knownInstance } from "../types/known-classes.js";
import { isLiteral, isSameLiteral } from "../types/literals.js";
import { Policy } from "../types/lookup.js";
import { fallbackInstanceOf, subclassOf } from "../types/meta.js";
import {
  type BoundMethodType,
  type ClassType,
  type InstanceType,
  type TupleShape,
  type Type,
  type TypeVarType,
} from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { substitute } from "../types/substitute.js";
import { exactTupleOf, minimumLengthOf } from "../types/tuples.js";
import { upperBoundOf } from "../types/typevars.js";
import { membersOf } from "../types/union.js";
import { dynamicArgumentFor } from "../types/generics.js";
import {
  type ClassObject,
  isClassObject,
  isMetaclassInstance,
  knownMetaclassInstance,
} from "./class-objects.js";
import { isAssignableTo, isSubtypeOf } from "./predicates.js";
import { isDisjointFromProtocol } from "./protocols/disjoint.js";
import { OpenPairs } from "./recursion.js";
import { mayBeSame } from "./specializations.js";
import { ceilingsOf, isSameVariable } from "./type-variables.js";
import { areTypedDictsDisjoint } from "./typed-dicts.js";
import { upcalls } from "./upcalls.js";

/** Whether no value can have both types, however they materialize. */
export function isDisjointFrom(left: Type, right: Type): boolean {
  if (left === NEVER || right === NEVER) return true;
  if (left === right && left.kind !== "alias" && !exactTupleOf(left)) return false;
  if (left.kind === "dynamic" || right.kind === "dynamic") return false;
  if (isLiteral(left) && isLiteral(right))
    return !isSameLiteral(left, right) && !mayBeAliases(left, right);
  return remembered(left, right);
}

/** Where an enum's values are not known, two of its names may stand for one member. */
function mayBeAliases(left: Type, right: Type): boolean {
  return (
    left.kind === "enum-literal" &&
    right.kind === "enum-literal" &&
    left.cls === right.cls &&
    !upcalls.enumMembersOf(left.cls)
  );
}

const openPairs = new OpenPairs();

const remembered = query2(
  (left: Type, right: Type): boolean =>
    openPairs.within(left, right, () => decide(resolveAlias(left), resolveAlias(right))) ?? false,
  { initial: () => false },
);

/** Each pair of kinds is decided by the rule of the kind that comes first here. */
const PRECEDENCE: readonly Type["kind"][] = [
  "never",
  "dynamic",
  "union",
  "intersection",
  "typevar",
  "always-truthy",
  "always-falsy",
  "type-form",
  "newtype",
  "type-guard",
  "protocol",
  "callable",
  "typed-dict",
  "subclass-of",
  "class",
  "generic-alias",
  "literal-string",
  "int-literal",
  "bool-literal",
  "str-literal",
  "bytes-literal",
  "enum-literal",
  "function",
  "bound-method",
  "known-object",
  "special-form",
  "module",
  "property",
  "super",
  "instance",
];

function decide(first: Type, second: Type): boolean {
  const inOrder = PRECEDENCE.indexOf(first.kind) <= PRECEDENCE.indexOf(second.kind);
  const [left, right] = inOrder ? [first, second] : [second, first];
  if (left === NEVER) return true;
  if (isObject(left) || isObject(right)) return false;
  switch (left.kind) {
    case "union":
      return left.members.every((member) => isDisjointFrom(member, right));
    case "intersection":
      return excludes(left, right) || (right.kind === "intersection" && excludes(right, left));
    case "typevar":
      return (
        !isSameVariable(left, right) &&
        ceilingsOf(left).every((ceiling) => isDisjointFrom(ceiling, right))
      );
    case "always-truthy":
      return upcalls.truthinessOf(right) === "false";
    case "always-falsy":
      return upcalls.truthinessOf(right) === "true";
    case "newtype":
      if (right.kind === "newtype") return !isSubtypeOf(left, right) && !isSubtypeOf(right, left);
      return isDisjointFrom(semantics.newTypeBase(left), right);
    case "type-guard":
      return isDisjointFrom(knownInstance("bool"), right);
    case "protocol":
      return isDisjointFromProtocol(right, left);
    case "callable":
      return isNeverCallable(right);
    case "typed-dict":
      return right.kind === "typed-dict" ? areTypedDictsDisjoint(left, right) : isNeverDict(right);
    case "subclass-of":
    case "class":
    case "generic-alias":
      return isClassObjectDisjoint(left, right);
    case "instance":
      return right.kind === "instance" && areInstancesDisjoint(left, right);
    case "never":
    case "dynamic":
    case "alias":
      return false;
    case "type-form":
      if (isLiteral(right) || right.kind === "literal-string") return true;
      return right.kind === "subclass-of" && isDisjointFrom(left.argument, right.instance);
    default:
      return isValueDisjoint(left, right);
  }
}

function excludes({ positive, negative }: Type & { kind: "intersection" }, other: Type): boolean {
  return (
    positive.some((element) => isDisjointFrom(element, other)) ||
    negative.some((element) => isSubtypeOf(other, element))
  );
}

/** `left` is a literal, a function or another kind of value whose class is known exactly. */
function isValueDisjoint(left: Type, right: Type): boolean {
  if (right.kind === "instance") {
    const fallback = fallbackInstanceOf(left);
    if (!fallback) return false;
    // These may be instances of subclasses.
    if (left.kind === "module" || left.kind === "property" || left.kind === "super")
      return isDisjointFrom(fallback, right);
    const cls = classOfInstance(fallback);
    if (!cls || upcalls.hasDynamicBase(cls)) return false;
    if (!upcalls.baseSpecialization(cls, originOf(right.cls))) return true;
    if (isLiteral(left) || left.kind === "literal-string")
      return !isAssignableTo(left, eraseVariables(right));
    return isDisjointFrom(fallback, right);
  }
  if (left.kind === "literal-string")
    return right.kind !== "str-literal" && right.kind !== left.kind;
  if (left.kind === "bound-method" && right.kind === "bound-method")
    return areMethodsDisjoint(left, right);
  if (left.kind === "function" && right.kind === "function")
    return left.definition !== right.definition;
  return left.kind !== right.kind || !(isAssignableTo(left, right) || isAssignableTo(right, left));
}

function areMethodsDisjoint(left: BoundMethodType, right: BoundMethodType): boolean {
  if (left.fn.name !== right.fn.name) return true;
  const areFinal = (left.fn.decorators & right.fn.decorators & Decorated.Final) !== 0;
  if (areFinal && left.fn.definition !== right.fn.definition) return true;
  return isDisjointFrom(left.receiver, right.receiver);
}

function isNeverCallable(type: Type): boolean {
  if (type.kind === "callable" || isClassObject(type)) return false;
  const isExact =
    isLiteral(type) ||
    type.kind === "literal-string" ||
    (type.kind === "instance" && semantics.isFinalClass(originOf(type.cls)));
  if (!isExact) return type.kind === "special-form" && !upcalls.asCallables(type);
  const call = upcalls.memberOf(type, "__call__", Policy.NoInstanceFallback).type;
  return !call || membersOf(call).some(isNone);
}

/** At run time, the class of a TypedDict's inhabitant is exactly `dict`. */
function isNeverDict(type: Type): boolean {
  if (type.kind === "instance" && originOf(type.cls).known === "TypedDictFallback") return false;
  const dict = knownInstance("dict", [knownInstance("str"), ANY]);
  return !isAssignableTo(dict, type.kind === "instance" ? eraseVariables(type) : type);
}

function eraseVariables(type: Type): Type {
  return substitute(type, (variable: TypeVarType) => dynamicArgumentFor(variable));
}

function isClassObjectDisjoint(left: ClassObject, right: Type): boolean {
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    if (one.kind !== "subclass-of" || one.instance.kind !== "typevar") continue;
    // Strictly, a metaclass could also derive from an ordinary class.
    if (other.kind === "instance" && !isMetaclassInstance(other)) return true;
    return isDisjointFrom(subclassOf(upperBoundOf(one.instance)), other);
  }
  if (!isClassObject(right)) {
    const metaclass = knownMetaclassInstance(left);
    if (right.kind === "instance" && left.kind !== "subclass-of" && metaclass)
      return !isAssignableTo(left, eraseVariables(right));
    return isDisjointFrom(metaclass ?? knownInstance("type"), right);
  }
  if (left.kind !== "subclass-of") {
    if (!isClassType(right)) return false;
    if (originOf(left).origin !== originOf(right).origin) return true;
    return haveConflictingArguments(left, right);
  }
  const wanted = left.instance;
  if (right.kind === "subclass-of") {
    const given = right.instance;
    return wanted.kind === "instance" && given.kind === "instance"
      ? !canShareSubclass(wanted.cls, given.cls)
      : false;
  }
  if (wanted.kind === "typed-dict")
    return (
      semantics.classCategory(originOf(right)) !== "typed-dict" && originOf(right).known !== "dict"
    );
  if (wanted.kind !== "instance") return false;
  const cls = right.kind === "class" ? unknownSpecialized(right) : right;
  if (upcalls.hasDynamicBase(cls)) return false;
  const base = upcalls.baseSpecialization(cls, originOf(wanted.cls));
  return !base || haveConflictingArguments(base, wanted.cls);
}

function areInstancesDisjoint(left: InstanceType, right: InstanceType): boolean {
  if (!canShareSubclass(left.cls, right.cls)) return true;
  const first = semantics.tupleShapeOf(left);
  const second = first && semantics.tupleShapeOf(right);
  return first !== undefined && second !== undefined && areTuplesDisjoint(first, second);
}

function canShareSubclass(left: ClassType, right: ClassType): boolean {
  if (!upcalls.canCoexistInMro(left, right)) return false;
  return !upcalls.mroOf(left).some((base) => {
    if (base.kind !== "generic-alias") return false;
    const other = upcalls.baseSpecialization(right, base.origin);
    return other !== undefined && haveConflictingArguments(base, other);
  });
}

/** Two specializations of one class conflict if an invariant argument cannot be the same in both. */
function haveConflictingArguments(left: ClassType, right: ClassType): boolean {
  const [first, second] = [specializationOf(left), specializationOf(right)];
  if (!first || !second || first === second || first.tuple) return false;
  return first.context.variables.some(
    (variable, at) =>
      semantics.varianceOf(variable) === "invariant" &&
      !mayBeSame(variable, eraseVariables(first.types[at]), eraseVariables(second.types[at])),
  );
}

function areTuplesDisjoint(left: TupleShape, right: TupleShape): boolean {
  if (!left.variable && minimumLengthOf(right) > left.prefix.length) return true;
  if (!right.variable && minimumLengthOf(left) > right.prefix.length) return true;
  const conflict = (first: readonly Type[], second: readonly Type[]): boolean =>
    first.some((element, at) => at < second.length && isDisjointFrom(element, second[at]));
  const fromEnd = (shape: TupleShape): Type[] =>
    [...(shape.variable ? shape.suffix : shape.prefix)].reverse();
  return conflict(left.prefix, right.prefix) || conflict(fromEnd(left), fromEnd(right));
}
