import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { GenericContext, Type } from "../types/model.js";
import { Comparison, comparisonOf, type Relation } from "./comparison.js";
import { isSatisfiable } from "./constraints/consistency.js";
import { ALWAYS, type ConstraintSet } from "./constraints/constraint-set.js";
import { attachReason, Explanation } from "./explanation.js";

function holds(relation: Relation, source: Type, target: Type): boolean {
  return comparisonOf(relation).relate(source, target) === ALWAYS;
}

export function isAssignableTo(source: Type, target: Type): boolean {
  return source === target || holds("assignability", source, target);
}

export function isSubtypeOf(source: Type, target: Type): boolean {
  return holds("subtyping", source, target);
}

/** Whether a union that has `kept` can drop `candidate`. */
export function isRedundantWith(candidate: Type, kept: Type): boolean {
  return candidate === kept || holds("redundancy", candidate, kept);
}

/** Whether the two types have the same materializations. */
export function isEquivalentTo(left: Type, right: Type): boolean {
  return isRedundantWith(left, right) && isRedundantWith(right, left);
}

/**
 * The bounds that the `inferable` variables need for `source` to be assignable to `target`. They are
 * not yet checked against each other, nor against the variables' declared bounds.
 */
export function whenAssignable(
  source: Type,
  target: Type,
  inferable: GenericContext | undefined,
): ConstraintSet {
  return comparisonOf("assignability", inferable).relate(source, target);
}

function explain(c: Comparison, diagnostic: Diagnostic, source: Type, target: Type): void {
  const explanation = new Explanation();
  new Comparison(c.id, c.relation, c.inferable, explanation).relate(source, target);
  const root = explanation.take();
  if (root) attachReason(diagnostic, root);
}

/** Adds notes that point to the parts of the types that do not fit, if there is more to say. */
export function explainUnassignable(diagnostic: Diagnostic, source: Type, target: Type): void {
  explain(comparisonOf("assignability"), diagnostic, source, target);
}

/** Like `explainUnassignable`, but prefers a reason that holds whatever the type variables are. */
export function explainInconsistent(diagnostic: Diagnostic, source: Type, target: Type): void {
  const open = comparisonOf("assignability", "all");
  if (isSatisfiable(open.relate(source, target))) explainUnassignable(diagnostic, source, target);
  else explain(open, diagnostic, source, target);
}

export function explainNotSubtype(diagnostic: Diagnostic, source: Type, target: Type): void {
  explain(comparisonOf("subtyping"), diagnostic, source, target);
}
