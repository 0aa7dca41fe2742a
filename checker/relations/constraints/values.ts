import { type InternKey, interner, key } from "../../query/intern.js";
import type { Keyed } from "../../query/store.js";
import { NEVER } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { isObject, objectType } from "../../types/known-classes.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import { boolLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { clausesOf } from "./alternatives.js";
import { both, type ConstraintSet, either, not, range, type Range } from "./constraint-set.js";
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

function showRange(
  { variable, lower = NEVER, upper = objectType() }: Range,
  holds: boolean,
): string {
  const [name, equals] = [show(variable), holds ? "=" : "≠"];
  if (lower === upper) return `(${name} ${equals} ${show(lower)})`;
  const below = lower === NEVER ? "" : `${show(lower)} ≤ `;
  const above = isObject(upper) ? "" : ` ≤ ${show(upper)}`;
  return `${holds ? "" : "¬"}(${below}${name}${above})`;
}

/** A union below the variable, or an intersection above it, is a bound for each of its parts. */
function partsOf({ lower, variable, upper }: Range): Range[] {
  const lowers = lower?.kind === "union" ? lower.members : [lower];
  const isMeet = upper?.kind === "intersection" && upper.negative.length === 0;
  const uppers = isMeet ? upper.positive : [upper];
  return lowers.flatMap((from) => uppers.map((to) => range(from, variable, to)));
}

function showFormula(set: ConstraintSet): string {
  const clauses = clausesOf(set).map(({ required, excluded }) =>
    [
      ...required.flatMap(partsOf).map((each) => showRange(each, true)),
      ...excluded.map((each) => showRange(each, false)),
    ].sort(),
  );
  return clauses
    .map((parts) => (parts.length === 1 ? parts[0] : `(${parts.join(" ∧ ")})`))
    .sort()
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
