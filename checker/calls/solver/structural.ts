import { type Alternative, alternativesOf } from "../../relations/constraints/alternatives.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  UNSATISFIABLE,
} from "../../relations/constraints/constraint-set.js";
import { protocolMembersOf, whenAssignable } from "../../relations/index.js";
import { isUnknown } from "../../types/atoms.js";
import { someType } from "../../types/mapper.js";
import { type CallableType, Holds, type Type, type Variance } from "../../types/model.js";
import { paramSpecOf } from "../../types/signature.js";
import { asCallables } from "../as-callable.js";
import { collectParamSpec } from "./param-specs.js";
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
  // `...` takes any parameters, and so says nothing of them.
  if (actual.kind === "callable" && polarity === "covariant" && formal.form !== "parameters") {
    const [only, other] = actual.signatures;
    if (only && !other && !only.context && only.form === "gradual" && only.parameters.length === 2)
      return collect(evidence, first.returnType, only.returnType);
  }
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
    if (!context && (flags | evidence.erase(formal).flags) & Holds.TypeVar)
      collect(evidence, first.returnType, returnType, polarity);
  }
}
