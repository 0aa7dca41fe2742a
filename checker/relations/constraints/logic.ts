import { intersection } from "../../types/intersection.js";
import { materialize } from "../../types/materialize.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { union } from "../../types/union.js";
import { isSubtypeOf } from "../predicates.js";
import { type Clause, clausesOf, isSameRange } from "./alternatives.js";
import { Closure } from "./closure.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  not,
  range,
  type Range,
  rangesIn,
  UNSATISFIABLE,
  whenAll,
  whenAny,
} from "./constraint-set.js";
import { mentions } from "./eliminate.js";

/** Constraint sets as formulas in their own right, with negation and quantifiers. */

/** A range without the bounds that its variable always meets, or never does. */
export function checkedRange(
  lower: Type | undefined,
  variable: TypeVarType,
  upper: Type | undefined,
): ConstraintSet {
  if (lower?.kind === "intersection" && lower.negative.includes(variable)) return UNSATISFIABLE;
  const from =
    lower && mentions(lower, variable) && isSubtypeOf(lower, variable) ? undefined : lower;
  const to = upper && mentions(upper, variable) && isSubtypeOf(variable, upper) ? undefined : upper;
  return from || to ? range(from, variable, to) : ALWAYS;
}

function closuresOf({ required, excluded }: Clause): Closure[] {
  return Closure.of(required).filter((closure) => !excluded.some((each) => closure.implies(each)));
}

export function neverHolds(set: ConstraintSet): boolean {
  return clausesOf(set).every((clause) => closuresOf(clause).length === 0);
}

export function alwaysHolds(set: ConstraintSet): boolean {
  return neverHolds(not(set));
}

/** A gradual range allows whatever one of its materializations does. */
function widest(set: ConstraintSet): ConstraintSet {
  if (set.kind === "range") {
    const { lower, variable, upper } = set;
    return range(
      lower && materialize(lower, "bottom"),
      variable,
      upper && materialize(upper, "top"),
    );
  }
  if (set.kind === "not") return not(widest(set.operand));
  return "left" in set ? { ...set, left: widest(set.left), right: widest(set.right) } : set;
}

export function areEquivalent(first: ConstraintSet, second: ConstraintSet): boolean {
  const [left, right] = [widest(first), widest(second)];
  return neverHolds(both(left, not(right))) && neverHolds(both(right, not(left)));
}

/** The condition on the other variables under which some choice of these satisfies the set. */
export function exists(set: ConstraintSet, variables: readonly TypeVarType[]): ConstraintSet {
  const isFree = (...types: readonly (Type | undefined)[]): boolean =>
    !variables.some((variable) => types.some((type) => mentions(type, variable)));
  return whenAny(clausesOf(set), (clause) => {
    const excluded = whenAll(
      clause.excluded.filter((each) => isFree(each.lower, each.variable, each.upper)),
      not,
    );
    const required = whenAny(closuresOf(clause), ({ facts }) =>
      whenAll(
        facts.filter((fact) => isFree(fact.lower, fact.upper)),
        ({ lower, upper }) =>
          upper.kind === "typevar"
            ? range(lower, upper, undefined)
            : range(undefined, lower as TypeVarType, upper),
      ),
    );
    return both(required, excluded);
  });
}

export function forAll(set: ConstraintSet, variables: readonly TypeVarType[]): ConstraintSet {
  return not(exists(not(set), variables));
}

/** The least type for each variable that has a lower bound, and the greatest for the others. */
export type Solution = ReadonlyMap<TypeVarType, Type>;

/** One solution for each way to satisfy the set, with the variables in order of first mention. */
export function solutionsOf(set: ConstraintSet): Solution[] {
  const order = rangesIn(set);
  const position = (wanted: Range): number => order.findIndex((each) => isSameRange(each, wanted));
  return clausesOf(set)
    .map(({ required, excluded }) => ({
      required: required.toSorted((left, right) => position(left) - position(right)),
      excluded,
    }))
    .flatMap(closuresOf)
    .map((closure) => {
      const sides = closure.facts.flatMap((fact) => [fact.lower, fact.upper]);
      const variables = new Set(sides.filter((side) => side.kind === "typevar"));
      return new Map(
        [...variables].map((variable) => {
          const lower = closure.lowerBoundsOf(variable);
          const type =
            lower.length > 0 ? union(lower) : intersection(closure.upperBoundsOf(variable));
          return [variable, type];
        }),
      );
    });
}
