import { baseSpecialization } from "../../members/index.js";
import { isAssignableTo, isSubtypeOf } from "../../relations/index.js";
import { mayAskLessThanItsArguments } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { classOfInstance, defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import { dynamicArgumentFor, specialization } from "../../types/generics.js";
import { collectTypeVars, someType } from "../../types/mapper.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import {
  type ClassType,
  Holds,
  type TupleShape,
  type Type,
  type TypeVarType,
  type UnionType,
  type Variance,
} from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialize } from "../../types/substitute.js";
import {
  elementsOf,
  exactTupleOf,
  homogeneousTuple,
  minimumLengthOf,
  tupleOf,
  variableElementOf,
} from "../../types/tuples.js";
import { isTypeVarTuple, upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { argumentVarianceOf, composeVariance } from "../../types/variance.js";
import type { Evidence } from "./evidence.js";
import { solve } from "./solve.js";
import { collectFromCallable, collectFromRelation } from "./structural.js";

/** Recursive aliases and protocols can unfold without end; nothing useful lies deeper. */
const MAX_DEPTH = 24;
let depth = 0;
const aliasesInProgress: { formal: Type; actual: Type }[] = [];

export function mentionsInferable(evidence: Evidence, type: Type): boolean {
  if (!(type.flags & Holds.TypeVar)) return false;
  return someType(
    type,
    (each) => each.kind === "typevar" && evidence.isInferable(each),
    Holds.TypeVar,
  );
}

/**
 * Records what must hold of the variables in `formal` for `actual` to be assignable to it. With
 * contravariant polarity the assignment goes the other way, and with invariant polarity both ways.
 */
export function collect(
  evidence: Evidence,
  formal: Type,
  actual: Type,
  polarity: Variance = "covariant",
): void {
  if (!(formal.flags & Holds.TypeVar) || polarity === "bivariant" || depth > MAX_DEPTH) return;
  if (formal.kind === "typevar") {
    if (formal.component || !evidence.isInferable(formal)) return;
    evidence.add(formal, actual, polarity);
    // In `Box.__init__(box, 1)`, the receiver also says what the class's variables are.
    if (formal.bounds?.upper && polarity === "covariant")
      collect(evidence, formal.bounds.upper, actual);
    return;
  }
  depth++;
  try {
    if (formal.kind === "alias" || actual.kind === "alias")
      collectThroughAliases(evidence, formal, actual, polarity);
    else collectParts(evidence, formal, actual, polarity);
  } finally {
    depth--;
  }
}

function collectThroughAliases(
  evidence: Evidence,
  formal: Type,
  actual: Type,
  polarity: Variance,
): void {
  if (aliasesInProgress.some((pair) => pair.formal === formal && pair.actual === actual)) return;
  aliasesInProgress.push({ formal, actual });
  try {
    const resolved = resolveAlias(formal);
    collect(evidence, resolved, resolved === formal ? resolveAlias(actual) : actual, polarity);
  } finally {
    aliasesInProgress.pop();
  }
}

function collectParts(evidence: Evidence, formal: Type, actual: Type, polarity: Variance): void {
  if (formal.kind === "union") return collectFromUnion(evidence, formal, actual, polarity);
  if (formal.kind === "intersection") {
    for (const member of formal.positive) collect(evidence, member, actual, polarity);
    return;
  }
  if (actual.kind === "union" && !(formal.kind === "callable" && polarity !== "covariant")) {
    return collectFromEach(evidence, formal, actual.members, polarity);
  }
  switch (formal.kind) {
    case "subclass-of":
      return collectFromClassObject(evidence, formal.instance, actual, polarity);
    case "generic-alias":
      if (isClassType(actual)) collectFromClasses(evidence, formal, actual, polarity);
      return;
    case "type-guard":
      if (actual.kind === "type-guard") {
        const inner = formal.form === "TypeIs" ? "invariant" : "covariant";
        collect(evidence, formal.narrowed, actual.narrowed, composeVariance(polarity, inner));
      }
      return;
    case "type-form":
      if (actual.kind === "dynamic") return collect(evidence, formal.argument, actual, polarity);
      if (actual.kind === "type-form")
        return collect(evidence, formal.argument, actual.argument, polarity);
      return void collectFromRelation(evidence, formal, actual, polarity);
    case "callable":
      return collectFromCallable(evidence, formal, actual, polarity);
    case "instance":
    case "protocol":
    case "typed-dict":
      return collectFromInstance(evidence, formal, actual, polarity);
    default:
      return;
  }
}

function collectFromClassObject(
  evidence: Evidence,
  formalInstance: Type,
  actual: Type,
  polarity: Variance,
): void {
  if (actual.kind === "dynamic" && formalInstance.kind !== "typevar") return;
  const instance = instanceTypeOf(actual);
  if (instance) collect(evidence, formalInstance, instance, polarity);
}

function collectFromInstance(
  evidence: Evidence,
  formal: Type,
  actual: Type,
  polarity: Variance,
): void {
  if (actual.kind === "dynamic" || actual.kind === "never") return;
  if (actual.kind === "typevar") {
    if (polarity === "covariant" && !actual.component && !evidence.isInferable(actual))
      collectFromBound(evidence, formal, actual);
    return;
  }
  if (actual.kind === "intersection")
    return collectFromAny(evidence, formal, actual.positive, polarity);

  const formalShape = exactTupleOf(formal);
  const actualShape = formalShape && semantics.tupleShapeOf(actual);
  if (formalShape && actualShape)
    return collectFromShapes(evidence, formalShape, actualShape, polarity);

  if (formal.kind === "protocol" && mayAskLessThanItsArguments(formal)) {
    collectFromRelation(evidence, formal, actual, polarity);
    return;
  }
  const formalClass = classOfInstance(formal);
  const actualClass = nominalClassOf(actual);
  if (
    formalClass &&
    actualClass &&
    collectFromClasses(evidence, formalClass, actualClass, polarity)
  )
    return;
  const isStructural =
    formal.kind !== "instance" ||
    actual.kind === "typed-dict" ||
    (polarity === "contravariant" && actual.kind !== "instance");
  if (isStructural) collectFromRelation(evidence, formal, actual, polarity);
}

function collectFromBound(evidence: Evidence, formal: Type, actual: TypeVarType): void {
  const bound = upperBoundOf(actual);
  const isNominal = formal.kind === "instance" || bound.kind === "union";
  // A protocol's methods may return `Self`, which is the variable and not its bound.
  if (isNominal) collect(evidence, formal, bound);
  else collectFromRelation(evidence, formal, actual, "covariant");
}

function nominalClassOf(type: Type): ClassType | undefined {
  const own = classOfInstance(type);
  if (own) return type.kind === "instance" || !hasMaterialization(type) ? own : undefined;
  if (isClassType(type) || type.kind === "subclass-of") {
    const metaclass = metaTypeOf(type);
    return isClassType(metaclass) ? metaclass : undefined;
  }
  const fallback = fallbackInstanceOf(type);
  return fallback && nominalClassOf(fallback);
}

function isProtocol(cls: ClassType): boolean {
  return semantics.classCategory(originOf(cls)) === "protocol";
}

function hasMaterialization(type: Type): boolean {
  return "materialization" in type && type.materialization !== undefined;
}

/** False if neither class inherits from the other in the direction that the polarity needs. */
function collectFromClasses(
  evidence: Evidence,
  formal: ClassType,
  actual: ClassType,
  polarity: Variance,
): boolean {
  const specialized = defaultSpecialized(actual);
  const goesUp = polarity === "contravariant";
  const formalBase = goesUp ? baseSpecialization(formal, originOf(actual)) : formal;
  const actualBase = goesUp ? specialized : baseSpecialization(specialized, originOf(formal));
  if (!formalBase || !actualBase) return false;
  // A base that drops a variable says nothing of it, but a protocol's members still may.
  if (
    goesUp &&
    isProtocol(actual) &&
    collectTypeVars(formalBase).length < collectTypeVars(formal).length
  )
    return false;
  if (formalBase.kind === "class" || actualBase.kind === "class") return true;
  const { context, types, tuple } = formalBase.specialization;
  const actualSpecialization = actualBase.specialization;
  if (tuple && actualSpecialization.tuple) {
    collectFromShapes(evidence, tuple, actualSpecialization.tuple, polarity);
    return true;
  }
  types.forEach((type, at) => {
    if (!(type.flags & Holds.TypeVar)) return;
    const declared = argumentVarianceOf(context.variables[at]);
    const own = declared === "bivariant" ? "covariant" : declared;
    collect(evidence, type, actualSpecialization.types[at], composeVariance(polarity, own));
  });
  return true;
}

export function collectFromShapes(
  evidence: Evidence,
  formal: TupleShape,
  actual: TupleShape,
  polarity: Variance,
): void {
  const { prefix, suffix, variable } = formal;
  const filler = variableElementOf(actual);
  let front = actual.prefix;
  let back = actual.suffix;
  if (!filler) {
    const rest = front.length - prefix.length - suffix.length;
    if (rest < 0 || (rest > 0 && !variable)) return;
    back = front.slice(front.length - suffix.length);
    front = front.slice(0, front.length - suffix.length);
  } else if (!variable) {
    // A fixed formal takes the known ends, and the repeated element for what lies between.
    const gap = prefix.length - front.length - back.length;
    if (gap < 0) return;
    front = [...front, ...Array<Type>(gap).fill(filler), ...back];
  }
  prefix.forEach((type, at) => collect(evidence, type, front[at] ?? filler, polarity));
  const unmatched = back.length - suffix.length;
  const middle: TupleShape = {
    prefix: front.slice(prefix.length),
    variable: actual.variable,
    suffix: back.slice(0, Math.max(0, unmatched)),
  };
  if (variable && isTypeVarTuple(variable)) collect(evidence, variable, tupleOf(middle), polarity);
  else if (variable) {
    for (const type of [...middle.prefix, ...(filler ? [filler] : []), ...middle.suffix])
      collect(evidence, variable, type, polarity);
  }
  suffix.forEach((type, at) => collect(evidence, type, back[unmatched + at] ?? filler, polarity));
}

/** Every member of a union has to fit. Tuples of different lengths leave a TypeVarTuple's length open. */
function collectFromEach(
  evidence: Evidence,
  formal: Type,
  members: readonly Type[],
  polarity: Variance,
): void {
  const own = evidence.scratch();
  for (const member of members) collect(own, formal, member, polarity);
  for (const { variable, lower, upper } of own.bounds.values()) {
    if (!isTypeVarTuple(variable) || upper.length > 0) continue;
    const shapes = lower.flatMap((type) => exactTupleOf(type) ?? []);
    if (shapes.some((shape) => minimumLengthOf(shape) !== minimumLengthOf(shapes[0])))
      lower.splice(0, Infinity, homogeneousTuple(union(shapes.flatMap(elementsOf))));
  }
  evidence.merge(own);
  evidence.violate(own.takeViolation());
}

/** It is enough that one member of an intersection fits. */
function collectFromAny(
  evidence: Evidence,
  formal: Type,
  members: readonly Type[],
  polarity: Variance,
): void {
  const failures = [];
  let isMatched = false;
  for (const member of members) {
    const trial = evidence.scratch();
    collect(trial, formal, member, polarity);
    const violation = trial.takeViolation();
    if (violation) failures.push(violation);
    else if (!trial.isEmpty) {
      evidence.merge(trial);
      isMatched = true;
    }
  }
  if (!isMatched) evidence.violate(failures[0]);
}

/** Finds the smallest solution: `T | None` takes from `int | None` only the `int`. */
function collectFromUnion(
  evidence: Evidence,
  formal: UnionType,
  actual: Type,
  polarity: Variance,
): void {
  const concrete: Type[] = [];
  const structured: Type[] = [];
  const bare: Type[] = [];
  for (const member of formal.members) {
    if (!mentionsInferable(evidence, member)) concrete.push(member);
    else (resolveAlias(member).kind === "typevar" ? bare : structured).push(member);
  }
  if (polarity === "contravariant") {
    const remaining = membersOf(actual).filter((member) => !concrete.includes(member));
    for (const member of structured) collect(evidence, member, actual, polarity);
    const upper = concrete.length > 0 && remaining.length > 0 ? union(remaining) : actual;
    for (const member of bare) collect(evidence, member, upper, polarity);
    return;
  }
  if (bare.length === 0 && collectPairwise(evidence, formal, actual, polarity)) return;
  const leftOver = expandAliases(actual).filter(
    (member) =>
      !isCovered(member, concrete) &&
      !collectFromStructured(evidence, structured, member, polarity, bare.length === 0),
  );
  if (bare.length !== 1 || leftOver.length === 0) return;
  const isWhole = leftOver.length === membersOf(actual).length && actual.kind === "union";
  collect(evidence, bare[0], isWhole ? actual : union(leftOver), polarity);
}

/** A union that is the formal one with values put in gives those values, though its members overlap. */
function collectPairwise(
  evidence: Evidence,
  formal: UnionType,
  actual: Type,
  polarity: Variance,
): boolean {
  if (actual.kind !== "union" || actual.members.length !== formal.members.length) return false;
  const trial = evidence.scratch();
  formal.members.forEach((member, at) => collect(trial, member, actual.members[at], polarity));
  const isExact = !trial.takeViolation() && !trial.isEmpty && solvedForm(trial, formal) === actual;
  if (isExact) evidence.merge(trial);
  return isExact;
}

function expandAliases(type: Type): readonly Type[] {
  const members = membersOf(type);
  return members.some((member) => member.kind === "alias") ? membersOf(union(members)) : members;
}

function isCovered(member: Type, concrete: readonly Type[]): boolean {
  if (member.kind === "never") return false;
  return concrete.some((other) =>
    member === other || member.kind === "dynamic" || other.kind === "dynamic"
      ? member === other
      : member.flags & Holds.Dynamic || other.flags & Holds.Dynamic
        ? member.kind !== "intersection" && isAssignableTo(member, other)
        : isSubtypeOf(member, other),
  );
}

function collectFromStructured(
  evidence: Evidence,
  structured: readonly Type[],
  actual: Type,
  polarity: Variance,
  isOnlyWay: boolean,
): boolean {
  let isMatched = false;
  let firstViolation;
  for (const member of structured) {
    const trial = evidence.scratch();
    collect(trial, member, actual, polarity);
    const violation = trial.takeViolation();
    firstViolation ??= violation;
    if (violation || trial.isEmpty) continue;
    if (!isOnlyWay && polarity === "covariant" && !isMet(trial, member, actual)) continue;
    evidence.merge(trial);
    isMatched = true;
  }
  if (!isMatched && isOnlyWay) evidence.violate(firstViolation);
  return isMatched;
}

/** Whether the evidence from one pair is enough to make `actual` assignable to `formal`. */
function isMet(evidence: Evidence, formal: Type, actual: Type): boolean {
  return isAssignableTo(actual, solvedForm(evidence, formal));
}

function solvedForm(evidence: Evidence, formal: Type): Type {
  const { context } = evidence;
  const types = solve(evidence).map(
    (value, at) => value ?? dynamicArgumentFor(context.variables[at]),
  );
  return specialize(formal, specialization(context, types));
}
