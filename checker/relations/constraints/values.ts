import { type InternKey, interner, key } from "../../query/intern.js";
import type { Keyed } from "../../query/store.js";
import { show } from "../../types/display.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import { boolLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { clausesOf } from "./alternatives.js";
import { both, type ConstraintSet, either, not, type Range } from "./constraint-set.js";
import { alwaysHolds, areEquivalent, neverHolds } from "./logic.js";

/** Constraint sets as the values of `ty_extensions._internal.ConstraintSet`. */

interface StoredSet extends Keyed {
  readonly set: ConstraintSet;
}

const internSet = interner<StoredSet>();

function addToKey(parts: InternKey, set: ConstraintSet): InternKey {
  parts.tag(set.kind);
  if (set.kind === "range") return parts.ref(set.lower).ref(set.variable).ref(set.upper);
  if (set.kind === "not") return addToKey(parts, set.operand);
  return "left" in set ? addToKey(addToKey(parts, set.left), set.right) : parts;
}

function showRange({ lower, variable, upper }: Range): string {
  if (lower && lower === upper) return `(${show(variable)} = ${show(lower)})`;
  const chain = [lower, variable, upper].filter((type) => type !== undefined);
  return `(${chain.map(show).join(" ≤ ")})`;
}

function showFormula(set: ConstraintSet): string {
  const clauses = clausesOf(set).map(({ required, excluded }) => [
    ...required.map(showRange),
    ...excluded.map((each) => `¬${showRange(each)}`),
  ]);
  return clauses
    .map((parts) => (parts.length === 1 ? parts[0] : `(${parts.join(" ∧ ")})`))
    .join(" ∨ ");
}

export function constraintSetValue(set: ConstraintSet, isDetailed = false): Type {
  const constraints = internSet(addToKey(key(), set), (id) => ({ id, set }));
  const undecided = (): string => (isDetailed ? showFormula(set) : "bool");
  const summary = alwaysHolds(set) ? "always" : neverHolds(set) ? "never" : undecided();
  return knownObject({ form: "constraint-set", constraints, summary });
}

export function constraintSetIn(value: Type): ConstraintSet | undefined {
  return (asKnownObject(value, "constraint-set")?.constraints as StoredSet | undefined)?.set;
}

/** The result of `&`, `|`, `~`, `==` or `!=`, by the name of its method, if these are constraint sets. */
export function constraintSetOperation(method: string, left: Type, right?: Type): Type | undefined {
  const first = constraintSetIn(left);
  if (first && method === "__invert__") return constraintSetValue(not(first));
  const second = first && right && constraintSetIn(right);
  if (!first || !second) return undefined;
  switch (method) {
    case "__and__":
      return constraintSetValue(both(first, second));
    case "__or__":
      return constraintSetValue(either(first, second));
    case "__eq__":
    case "__ne__":
      return boolLiteral(areEquivalent(first, second) === (method === "__eq__"));
    default:
      return undefined;
  }
}
