import type { Alternative, VariableBounds } from "../../relations/constraints/alternatives.js";
import { isAssignableTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN, UNSOLVED } from "../../types/atoms.js";
import { dynamicArgumentFor } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { isObject } from "../../types/known-classes.js";
import { someType } from "../../types/mapper.js";
import { materialize } from "../../types/materialize.js";
import { type GenericContext, Holds, type Type, type TypeVarType } from "../../types/model.js";
import { substitute } from "../../types/substitute.js";
import { exactTupleOf, tupleOf } from "../../types/tuples.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import { mapUnion, union } from "../../types/union.js";
import { collect, mentionsInferable } from "./collect.js";
import { Evidence, fitsDeclaration, sharesConstraints } from "./evidence.js";

/** The value of each variable of a context, in order; undefined where there is no evidence. */
export type Solution = readonly (Type | undefined)[];

/** Lets the caller widen a lower bound. The answer is dropped if it breaks an upper bound. */
export type Widen = (variable: TypeVarType, lower: Type) => Type;

/** Each overloaded callback multiplies the ways to solve a call. */
const MAX_PATHS = 64;
/** A union over more overloads than this says nothing that a reader could use. */
const MAX_JOINED_SOLUTIONS = 12;
/** A bound such as `T ≥ list[T]` yields new bounds for ever. */
const MAX_PROPAGATION_ROUNDS = 3;

export function holdsUnsolved(type: Type): boolean {
  return someType(type, (each) => each === UNSOLVED, Holds.Dynamic);
}

function extended(evidence: Evidence, alternatives: readonly Alternative[]): Evidence {
  const combined = evidence.scratch();
  combined.hasDependencies = evidence.hasDependencies;
  combined.addAlternative(evidence.bounds);
  for (const alternative of alternatives) combined.addAlternative(alternative);
  return combined;
}

function settleRanked(evidence: Evidence): void {
  for (const alternatives of evidence.ranked.splice(0)) {
    const first = alternatives.find((each) =>
      new Path(extended(evidence, [each]), undefined).isConsistent(),
    );
    evidence.addAlternative(first ?? alternatives[0]);
  }
}

export function solve(evidence: Evidence, widen?: Widen): Solution {
  settleRanked(evidence);
  if (evidence.choices.length === 0) return new Path(evidence, widen).solution();
  const paths = combinationsOf(evidence.choices).map(
    (chosen) => new Path(extended(evidence, chosen), widen),
  );
  const solutions = paths.filter((path) => path.isConsistent()).map((path) => path.solution());
  const isGuesswork = (at: number): boolean =>
    solutions.length > MAX_JOINED_SOLUTIONS
      ? solutions.some((solution) => solution[at] !== solutions[0][at])
      : evidence.hasDependencies && solutions.some((solution) => !solution[at]);
  if (solutions.length === 0) return new Path(withEveryChoice(evidence), widen).solution();
  return evidence.context.variables.map((variable, at) => {
    const values = solutions.flatMap((solution) => solution[at] ?? []);
    if (values.length === 0) return undefined;
    if (isGuesswork(at)) return dynamicArgumentFor(variable);
    return isVariadicVariable(variable) ? values[0] : union(values);
  });
}

/** No single overload of a callback fits, but all of them together may: each takes part of a union. */
function withEveryChoice(evidence: Evidence): Evidence {
  const combined = evidence.scratch();
  combined.hasDependencies = evidence.hasDependencies;
  for (const alternative of evidence.choices.flat()) {
    for (const { variable, lower } of alternative.values())
      for (const type of lower) combined.addUnchecked(variable, type, "covariant");
  }
  combined.addAlternative(evidence.bounds);
  return combined;
}

function isVariadicVariable({ declaration }: TypeVarType): boolean {
  return declaration.varKind === "ParamSpec" || declaration.varKind === "TypeVarTuple";
}

function combinationsOf(choices: readonly (readonly Alternative[])[]): Alternative[][] {
  let combinations: Alternative[][] = [[]];
  for (const choice of choices) {
    combinations = combinations
      .slice(0, Math.ceil(MAX_PATHS / choice.length))
      .flatMap((chosen) => choice.map((alternative) => [...chosen, alternative]));
  }
  return combinations;
}

/** Solves one conjunction of bounds. */
class Path {
  private readonly values = new Map<TypeVarType, Type | undefined>();
  private isViolated = false;

  constructor(
    private readonly evidence: Evidence,
    private readonly widen: Widen | undefined,
  ) {
    if (evidence.hasDependencies) this.propagate();
  }

  solution(): Solution {
    return this.evidence.context.variables.map((variable) => this.valueOf(variable));
  }

  isConsistent(): boolean {
    if (this.isViolated) return false;
    for (const { variable, lower, upper } of this.evidence.bounds.values()) {
      if (isVariadicVariable(variable)) continue;
      const uppers = this.resolveAll(upper);
      for (const type of this.resolveAll(lower))
        if (!uppers.every((bound) => isAssignableTo(type, bound))) return false;
    }
    return true;
  }

  /** From `Box[int] ≤ A ≤ Box[T]` follows `int ≤ T`. */
  private propagate(): void {
    const { evidence } = this;
    const done = new Set<string>();
    for (let round = 0; round < MAX_PROPAGATION_ROUNDS; round++) {
      const before = done.size;
      for (const { variable, lower, upper } of [...evidence.bounds.values()]) {
        if (isVariadicVariable(variable)) continue;
        for (const high of [...upper]) {
          for (const low of [...lower]) {
            const pair = `${low.id} ${high.id}`;
            if (low === high || done.has(pair)) continue;
            done.add(pair);
            this.relate(low, high);
          }
        }
      }
      if (done.size === before) break;
    }
    this.isViolated = evidence.takeViolation() !== undefined;
  }

  private relate(low: Type, high: Type): void {
    const { evidence } = this;
    if (!mentionsInferable(evidence, low)) {
      if (mentionsInferable(evidence, high)) collect(evidence, high, low);
    } else if (!mentionsInferable(evidence, high)) collect(evidence, low, high, "contravariant");
  }

  private valueOf(variable: TypeVarType): Type | undefined {
    const { identity } = variable;
    if (this.values.has(identity)) return this.values.get(identity);
    const bounds = this.evidence.bounds.get(identity);
    if (!bounds) return undefined;
    this.values.set(identity, undefined);
    const value = this.choose(variable, bounds);
    this.values.set(identity, value);
    return value;
  }

  /** Puts values in for the variables in the bounds. A bound that is an unsolved variable says nothing. */
  private resolveAll(bounds: readonly Type[]): readonly Type[] {
    const { evidence } = this;
    if (!evidence.hasDependencies) return bounds;
    return bounds.flatMap((bound) => {
      if (!mentionsInferable(evidence, bound)) return bound;
      if (bound.kind === "typevar") return this.valueOf(bound) ?? [];
      return substitute(bound, (variable) =>
        evidence.isInferable(variable)
          ? (this.valueOf(variable) ?? dynamicArgumentFor(variable))
          : undefined,
      );
    });
  }

  private choose(variable: TypeVarType, bounds: VariableBounds): Type | undefined {
    if (variable.declaration.varKind === "ParamSpec")
      return chooseParameters([...bounds.lower, ...bounds.upper]);
    const firm = bounds.lower.filter((bound) => !this.evidence.vague.has(bound));
    const lower = this.resolveAll(firm.length > 0 ? firm : bounds.lower);
    const upper = this.resolveAll(bounds.upper);
    if (lower.length + upper.length === 0) return undefined;
    const isTuple = variable.declaration.varKind === "TypeVarTuple";
    const constraints = isTuple ? undefined : boundsOf(variable).constraints;
    if (constraints) return chooseConstraint(constraints, lower, upper);
    if (lower.length === 0) return isTuple ? upper[0] : meetOf(variable, upper);
    const joined = isTuple ? joinTuples(lower) : joinOf(lower);
    const widened = this.widen ? this.widen(variable, joined) : joined;
    const canWiden =
      widened !== joined &&
      fitsDeclaration(variable, widened) &&
      upper.every((bound) => isAssignableTo(widened, bound) || !isAssignableTo(joined, bound));
    const value = canWiden ? widened : joined;
    const broken = upper.filter((bound) => !lower.includes(bound) && !isAssignableTo(value, bound));
    if (isTuple) return broken[0] ?? value;
    // The call fails either way. Its result covers what each side asked for.
    if (broken.length > 0)
      return union([value, ...broken.filter((bound) => fitsDeclaration(variable, bound))]);
    return restrictGradual(variable, value, lower, upper);
  }
}

/** The first parameter list stands, unless it is `...` and a later one says more. */
function chooseParameters(values: readonly Type[]): Type | undefined {
  const isGradual = (value: Type): boolean =>
    value.kind === "dynamic" ||
    (value.kind === "callable" &&
      value.signatures.every((each) => each.form === "gradual" && each.parameters.length === 2));
  return values.find((value) => !isGradual(value)) ?? values[0];
}

/** An alias of a union is spelled out, as it would be beside any other bound. */
function joinOf(lower: readonly Type[]): Type {
  if (lower.length > 1) return union(lower);
  const resolved = resolveAlias(lower[0]);
  return resolved.kind === "union" ? resolved : lower[0];
}

function meetOf(variable: TypeVarType, upper: readonly Type[]): Type {
  const known = upper.length > 1 ? upper.filter((bound) => bound !== UNSOLVED) : upper;
  const met = known.length === 1 ? known[0] : intersection(known);
  return fitsDeclaration(variable, met) ? met : intersection([upperBoundOf(variable), met]);
}

/** `Any ≤ T ≤ int` gives `int & Any`: the unknown type is at least known to be an `int`. */
function restrictGradual(
  variable: TypeVarType,
  value: Type,
  lower: readonly Type[],
  upper: readonly Type[],
): Type {
  if (!(value.flags & Holds.Dynamic)) return value;
  const limits = upper
    .filter((bound) => !(bound.flags & Holds.Dynamic && lower.includes(bound)))
    .map((bound) => materialize(bound, "top"))
    .filter((top) => !isObject(top));
  if (limits.length === 0) return value;
  const declared = upperBoundOf(variable);
  const limit = intersection(
    declared.flags & Holds.Lazy ? limits : [...limits, materialize(declared, "top")],
  );
  if (limit.kind === "never")
    return intersection(limits).kind === "never" ? union([value, ...upper]) : value;
  return mapUnion(value, (member) =>
    member.kind === "dynamic" && member !== UNSOLVED ? intersection([limit, member]) : member,
  );
}

function chooseConstraint(
  constraints: readonly Type[],
  lower: readonly Type[],
  upper: readonly Type[],
): Type | undefined {
  const known = [...lower, ...upper].filter((bound) => bound.kind !== "dynamic");
  if (known.length === 0) return lower[0] ?? upper[0];
  const variable = known.find((bound) => sharesConstraints(bound, constraints));
  if (variable && lower.every((bound) => isAssignableTo(bound, variable))) return variable;
  const fitting = constraints.filter(
    (each) =>
      lower.every((bound) => isAssignableTo(bound, each)) &&
      upper.every((bound) => isAssignableTo(each, bound)),
  );
  // With no common constraint the first argument decides, and the others are reported.
  if (fitting.length === 0) {
    const firsts = known.flatMap(
      (bound) => constraints.find((each) => isAssignableTo(bound, each)) ?? [],
    );
    return firsts[0] ?? constraints[0];
  }
  const isAmbiguous =
    fitting.length > 1 && lower.length > 0 && lower.every((bound) => bound.flags & Holds.Dynamic);
  if (isAmbiguous) return lower.length === 1 ? lower[0] : UNKNOWN;
  // Lower bounds ask for the narrowest constraint, and upper bounds alone for the widest.
  const isBetter = (each: Type, best: Type): boolean => {
    const [narrow, wide] = lower.length > 0 ? [each, best] : [best, each];
    if (!isAssignableTo(narrow, wide)) return false;
    return (
      !isAssignableTo(wide, narrow) || (best.flags & Holds.Dynamic) > (each.flags & Holds.Dynamic)
    );
  };
  return fitting.reduce((best, each) => (isBetter(each, best) ? each : best));
}

/** Tuples of one shape join element by element. Of different shapes, the first stands. */
function joinTuples(tuples: readonly Type[]): Type {
  return tuples.reduce((joined, next) => {
    const left = exactTupleOf(joined);
    const right = exactTupleOf(next);
    const isSameShape =
      left &&
      right &&
      left.prefix.length === right.prefix.length &&
      left.suffix.length === right.suffix.length &&
      !left.variable === !right.variable;
    if (!isSameShape) return isAssignableTo(joined, next) ? next : joined;
    return tupleOf({
      prefix: left.prefix.map((type, at) => union([type, right.prefix[at]])),
      variable: left.variable && union([left.variable, right.variable!]),
      suffix: left.suffix.map((type, at) => union([type, right.suffix[at]])),
    });
  });
}

/** The smallest values of the variables that make each `actual` assignable to its `formal`. */
export function solveTypeVars(
  context: GenericContext,
  pairs: readonly { formal: Type; actual: Type }[],
): Solution {
  const evidence = new Evidence(context);
  for (const { formal, actual } of pairs) collect(evidence, formal, actual);
  return solve(evidence);
}
