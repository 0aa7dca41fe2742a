import { isAssignableTo, isSatisfiable, whenAssignable } from "../../relations/index.js";
import { parametersValue } from "../../types/callables.js";
import { indexOfVariable } from "../../types/generics.js";
import {
  type CallableType,
  Holds,
  type Type,
  type TypeVarType,
  type Variance,
} from "../../types/model.js";
import {
  isPositional,
  type Parameter,
  parameter,
  paramSpecOf,
  type Signature,
  updateSignature,
} from "../../types/signature.js";
import { spreadOut } from "../../types/spread-parameters.js";
import { substituteSignatures } from "../../types/substitute.js";
import { exactTupleOf } from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { composeVariance } from "../../types/variance.js";
import { collect, mentionsInferable } from "./collect.js";
import type { Evidence } from "./evidence.js";
import { solveTypeVars } from "./solve.js";

/** `Callable[Concatenate[X, P], R]`: `P` takes what is left of each signature that accepts an `X`. */
export function collectParamSpec(
  evidence: Evidence,
  formal: CallableType,
  paramSpec: TypeVarType,
  actual: CallableType,
  polarity: Variance,
): void {
  const [pattern] = formal.signatures;
  const prefix = pattern.parameters.slice(0, -2);

  const fitting = actual.signatures
    .flatMap((each) => split(withPrefixSolved(evidence, each, prefix), prefix.length) ?? [])
    .filter(({ head }) => {
      const fits = (source: Type, target: Type): boolean =>
        head.context !== undefined && (source.flags | target.flags) & Holds.TypeVar
          ? isSatisfiable(whenAssignable(source, target, head.context))
          : isAssignableTo(source, target);
      return (
        prefix.every((param, at) => fits(evidence.erase(param.type), head.parameters[at].type)) &&
        (formal.form === "parameters" || fits(head.returnType, evidence.erase(pattern.returnType)))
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

/** The `int` of `Concatenate[int, P]` decides the callback's own variables that its first parameter has. */
function withPrefixSolved(
  evidence: Evidence,
  callback: Signature,
  prefix: readonly Parameter[],
): Signature {
  const { context, parameters } = callback;
  if (!context || prefix.length === 0) return callback;
  const pairs = prefix.flatMap(({ type }, at) =>
    parameters[at] &&
    isPositional(parameters[at]) &&
    !mentionsInferable(evidence, type) &&
    type.kind !== "dynamic"
      ? [{ formal: parameters[at].type, actual: type }]
      : [],
  );
  const solution = solveTypeVars(context, pairs);
  return substituteSignatures(
    [callback],
    (variable) => solution[indexOfVariable(context, variable)],
  )[0];
}

/** The first `count` positional parameters, and the rest. `*args` can supply any number. */
function split(whole: Signature, count: number): { head: Signature; tail: Signature } | undefined {
  const parameters = spreadOut(whole.parameters);
  const taken = [];
  let next = 0;
  while (taken.length < count) {
    const param = parameters[next];
    if (!param) return undefined;
    if (isPositional(param)) next++;
    else if (param.kind !== "variadic" || paramSpecOf(whole)) return undefined;
    const type = param.unpacked ? exactTupleOf(param.type)?.variable : param.type;
    if (!type || isTypeVarTuple(type)) return undefined;
    taken.push(parameter("positional-only", param.name, type, { annotated: param.annotated }));
  }
  return {
    head: updateSignature(whole, { parameters: taken, form: "standard" }),
    tail: updateSignature(whole, { parameters: parameters.slice(next) }),
  };
}
