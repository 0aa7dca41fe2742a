import type { Variance } from "./model.js";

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
