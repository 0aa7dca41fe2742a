import type { TypeVarType, Variance } from "./model.js";
import { semantics } from "./semantics.js";

export function flipVariance(variance: Variance): Variance {
  return variance === "covariant"
    ? "contravariant"
    : variance === "contravariant"
      ? "covariant"
      : variance;
}

/** The variance of a position of variance `inner` within one of variance `outer`. */
export function composeVariance(outer: Variance, inner: Variance): Variance {
  if (outer === "bivariant" || inner === "bivariant") return "bivariant";
  if (outer === "invariant") return outer;
  return outer === "covariant" ? inner : flipVariance(inner);
}

/** The variance of a variable that appears in both positions. */
export function joinVariance(left: Variance, right: Variance): Variance {
  if (left === right || right === "bivariant") return left;
  return left === "bivariant" ? right : "invariant";
}

/**
 * The variance with which a type argument is compared. The value of a ParamSpec is held as a
 * callable, and callables are ordered the other way round from their parameter lists.
 */
export function argumentVarianceOf(variable: TypeVarType): Variance {
  const variance = semantics.varianceOf(variable);
  return variable.declaration.varKind === "ParamSpec" ? flipVariance(variance) : variance;
}
