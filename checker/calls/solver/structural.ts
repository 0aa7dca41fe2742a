import { type Alternative, alternativesOf } from "../../relations/constraints/alternatives.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  UNSATISFIABLE,
} from "../../relations/constraints/constraint-set.js";
import {
  isAssignableTo,
  isSatisfiable,
  protocolMembersOf,
  whenAssignable,
} from "../../relations/index.js";
import { isUnknown } from "../../types/atoms.js";
import { parametersValue } from "../../types/callables.js";
import { dynamicArgumentFor } from "../../types/generics.js";
import { someType } from "../../types/mapper.js";
import {
  type CallableType,
  Holds,
  type Type,
  type TypeVarType,
  type Variance,
} from "../../types/model.js";
import {
  isPositional,
  paramSpecOf,
  type Signature,
  updateSignature,
} from "../../types/signature.js";
import { substitute } from "../../types/substitute.js";
import { composeVariance } from "../../types/variance.js";
import { asCallables } from "../as-callable.js";
import { collect, mentionsInferable } from "./collect.js";
import { type Evidence, fitsDeclaration, type Violation } from "./evidence.js";

/** Protocols and callables are matched by the assignability relation, which gives the bounds. False if it cannot hold. */
export function collectFromRelation(
  evidence: Evidence,
  formal: Type,
  actual: Type,
  polarity: Variance,
): boolean {
  const { context } = evidence;
  const forward = polarity === "contravariant" ? ALWAYS : whenAssignable(actual, formal, context);
  const backward = polarity === "covariant" ? ALWAYS : whenAssignable(formal, actual, context);
  let set = both(forward, backward);
  // The call will be rejected, but its result is still as precise as the usual direction makes it.
  if (set === UNSATISFIABLE && polarity !== "covariant")
    set = polarity === "invariant" ? forward : whenAssignable(actual, formal, context);
  addConstraints(
    evidence,
    set,
    formal.kind === "protocol" && !protocolMembersOf(formal).has("__call__"),
  );
  return set !== UNSATISFIABLE;
}

/** The type with `Unknown` for the variables that are being solved. */
function erase(evidence: Evidence, type: Type): Type {
  return substitute(type, (variable) =>
    evidence.isInferable(variable) ? dynamicArgumentFor(variable) : undefined,
  );
}

function violationIn(evidence: Evidence, alternative: Alternative): Violation | undefined {
  for (const { variable, lower } of alternative.values()) {
    const type = lower.find(
      (each) => !mentionsInferable(evidence, each) && !fitsDeclaration(variable, each),
    );
    if (type) return { variable, type };
  }
  return undefined;
}

function addConstraints(evidence: Evidence, set: ConstraintSet, isRanked: boolean): void {
  if (set === ALWAYS || set === UNSATISFIABLE) return;
  const alternatives = alternativesOf(set);
  for (const alternative of alternatives) {
    for (const { lower, upper } of alternative.values())
      evidence.hasDependencies ||= [...lower, ...upper].some((bound) =>
        mentionsInferable(evidence, bound),
      );
  }
  const valid = alternatives.filter((alternative) => !violationIn(evidence, alternative));
  if (valid.length === 1) evidence.addAlternative(valid[0]);
  else if (valid.length > 1) (isRanked ? evidence.ranked : evidence.choices).push(valid);
  else if (alternatives.length > 0) evidence.violate(violationIn(evidence, alternatives[0]));
}

export function collectFromCallable(
  evidence: Evidence,
  formal: CallableType,
  actual: Type,
  polarity: Variance,
): void {
  const [first] = formal.signatures;
  const paramSpec = formal.signatures.length === 1 ? paramSpecOf(first) : undefined;
  if (paramSpec && evidence.isInferable(paramSpec)) {
    if (actual.kind === "typevar" && actual.declaration.varKind === "ParamSpec") return;
    for (const callable of asCallables(actual) ?? [])
      collectParamSpec(evidence, formal, paramSpec, callable, polarity);
    return;
  }
  if (actual.kind === "dynamic") return;
  const own = evidence.scratch();
  const fits = collectFromRelation(own, formal, actual, polarity);
  const isGeneric = asCallables(actual)?.some(({ signatures }) =>
    signatures.some((each) => each.context),
  );
  for (const { lower } of isGeneric ? own.bounds.values() : [])
    for (const type of lower)
      if (type.kind !== "dynamic" && someType(type, isUnknown, Holds.Dynamic)) own.vague.add(type);
  evidence.merge(own);
  evidence.violate(own.takeViolation());
  if (fits) return;
  // Whether a callback fits may hang on the caller's own variables. What it returns is still known.
  for (const { signatures } of asCallables(actual) ?? []) {
    if (signatures.length !== 1) continue;
    const [{ context, flags, returnType }] = signatures;
    if (!context && (flags | erase(evidence, formal).flags) & Holds.TypeVar)
      collect(evidence, first.returnType, returnType, polarity);
  }
}

/** `Callable[Concatenate[X, P], R]`: `P` takes what is left of each signature that accepts an `X`. */
function collectParamSpec(
  evidence: Evidence,
  formal: CallableType,
  paramSpec: TypeVarType,
  actual: CallableType,
  polarity: Variance,
): void {
  const [pattern] = formal.signatures;
  const prefix = pattern.parameters.slice(0, -2);

  const fitting = actual.signatures
    .flatMap((each) => split(each, prefix.length) ?? [])
    .filter(({ head }) => {
      const fits = (source: Type, target: Type): boolean =>
        head.context !== undefined && (source.flags | target.flags) & Holds.TypeVar
          ? isSatisfiable(whenAssignable(source, target, head.context))
          : isAssignableTo(source, target);
      return (
        prefix.every((param, at) => fits(erase(evidence, param.type), head.parameters[at].type)) &&
        (formal.form === "parameters" || fits(head.returnType, erase(evidence, pattern.returnType)))
      );
    });
  if (fitting.length === 0) return;
  const tails = fitting.map((each) => each.tail);
  const forwarded = tails.length === 1 && tails[0].parameters.length === 2 && paramSpecOf(tails[0]);
  evidence.add(paramSpec, forwarded || parametersValue(tails), "covariant");
  for (const each of fitting) {
    const flipped = composeVariance(polarity, "contravariant");
    prefix.forEach((param, at) => {
      const { type, annotated } = each.head.parameters[at];
      if (annotated || type.kind !== "dynamic") collect(evidence, param.type, type, flipped);
    });
    if (formal.form !== "parameters")
      collect(evidence, pattern.returnType, each.head.returnType, polarity);
  }
}

/** The first `count` positional parameters, and the rest. `*args` can supply any number. */
function split(whole: Signature, count: number): { head: Signature; tail: Signature } | undefined {
  const { parameters } = whole;
  const taken = [];
  let next = 0;
  while (taken.length < count) {
    const param = parameters[next];
    if (!param) return undefined;
    if (isPositional(param)) next++;
    else if (param.kind !== "variadic" || paramSpecOf(whole)) return undefined;
    taken.push({ ...param, kind: "positional-only" as const });
  }
  return {
    head: updateSignature(whole, { parameters: taken, form: "standard" }),
    tail: updateSignature(whole, { parameters: parameters.slice(next) }),
  };
}
