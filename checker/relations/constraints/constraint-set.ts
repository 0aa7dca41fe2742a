import type { Type, TypeVarType } from "../../types/model.js";

/**
 * The condition on type variables under which a relation holds. It is a formula, kept in the order
 * in which its parts were found; `alternativesOf` turns it into bounds.
 */
export type ConstraintSet = Constant | Range | Junction | Negation;

interface Constant {
  readonly kind: "always" | "never";
}
/** `lower ≤ variable ≤ upper`. A missing side is no evidence, which `Never` and `object` are. */
export interface Range {
  readonly kind: "range";
  readonly variable: TypeVarType;
  readonly lower: Type | undefined;
  readonly upper: Type | undefined;
}
interface Junction {
  readonly kind: "and" | "or";
  readonly left: ConstraintSet;
  readonly right: ConstraintSet;
}
interface Negation {
  readonly kind: "not";
  readonly operand: ConstraintSet;
}

export const ALWAYS: ConstraintSet = { kind: "always" };
export const UNSATISFIABLE: ConstraintSet = { kind: "never" };

export function when(condition: boolean): ConstraintSet {
  return condition ? ALWAYS : UNSATISFIABLE;
}

export function range(
  lower: Type | undefined,
  variable: TypeVarType,
  upper: Type | undefined,
): Range {
  return { kind: "range", variable, lower, upper };
}

export function both(left: ConstraintSet, right: ConstraintSet): ConstraintSet {
  if (left === ALWAYS || right === UNSATISFIABLE || left === right) return right;
  if (right === ALWAYS || left === UNSATISFIABLE) return left;
  return { kind: "and", left, right };
}

export function either(left: ConstraintSet, right: ConstraintSet): ConstraintSet {
  if (left === UNSATISFIABLE || right === ALWAYS || left === right) return right;
  if (right === UNSATISFIABLE || left === ALWAYS) return left;
  return { kind: "or", left, right };
}

export function not(operand: ConstraintSet): ConstraintSet {
  if (operand === ALWAYS) return UNSATISFIABLE;
  if (operand === UNSATISFIABLE) return ALWAYS;
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

export function whenAll<T>(
  items: readonly T[],
  test: (item: T, at: number) => ConstraintSet,
): ConstraintSet {
  let result = ALWAYS;
  for (let at = 0; at < items.length && result !== UNSATISFIABLE; at++)
    result = both(result, test(items[at], at));
  return result;
}

export function whenAny<T>(
  items: readonly T[],
  test: (item: T, at: number) => ConstraintSet,
): ConstraintSet {
  let result = UNSATISFIABLE;
  for (let at = 0; at < items.length && result !== ALWAYS; at++)
    result = either(result, test(items[at], at));
  return result;
}

/** Every range in the formula, from left to right. */
export function rangesIn(set: ConstraintSet): Range[] {
  if (set.kind === "range") return [set];
  if (set.kind === "not") return rangesIn(set.operand);
  return "left" in set ? [...rangesIn(set.left), ...rangesIn(set.right)] : [];
}
