import { dynamicArgumentFor, genericContext } from "../../types/generics.js";
import { Holds, type Type } from "../../types/model.js";
import { substitute } from "../../types/substitute.js";
import { boundsOf } from "../../types/typevars.js";
import { type Comparison, comparisonOf } from "../comparison.js";
import { type Alternative, alternativesOf, type VariableBounds } from "./alternatives.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  UNSATISFIABLE,
  whenAll,
  whenAny,
} from "./constraint-set.js";

/** When some type lies between all the lower and all the upper bounds. */
export function whenBoundsMeet(
  c: Comparison,
  { variable, lower, upper }: VariableBounds,
): ConstraintSet {
  // Against itself, a variable bounds nothing.
  const others = (types: readonly Type[]): readonly Type[] =>
    types.filter((type) => type.kind !== "typevar" || type.identity !== variable.identity);
  return whenAll(others(lower), (from) =>
    whenAll(others(upper), (to) => (from === to ? ALWAYS : c.relate(from, to))),
  );
}

/** When the bounds allow a type within the variable's declared bound, or one of its constraints. */
export function whenWithinDeclared(
  c: Comparison,
  { variable, lower, upper }: VariableBounds,
): ConstraintSet {
  const declared = boundsOf(variable);
  const assignability = c.withRelation("assignability");
  const allFit = (ceiling: Type): ConstraintSet =>
    whenAll(lower, (type) => assignability.relate(type, ceiling));
  if (declared.upper) return allFit(declared.upper);
  if (!declared.constraints) return ALWAYS;
  const { constraints } = declared;
  // Another constrained variable picks a constraint of its own each time.
  const choicesOf = (type: Type): readonly Type[] | undefined =>
    type.kind === "typevar" && !c.infers(type) ? boundsOf(type).constraints : undefined;
  const choices = lower.length === 1 ? choicesOf(lower[0]) : undefined;
  if (choices)
    return whenAll(choices, (choice) =>
      whenAny(constraints, (constraint) => assignability.relate(choice, constraint)),
    );
  return whenAny(constraints, (constraint) =>
    both(
      allFit(constraint),
      whenAll(upper, (type) => assignability.relate(constraint, type)),
    ),
  );
}

/**
 * Whether each variable can be given a type within its bounds and its declaration. Where one
 * variable's bound mentions another, that one may be anything.
 */
export function isConsistent(alternative: Alternative): boolean {
  const context = genericContext([...alternative.values()].map((bounds) => bounds.variable));
  const c = comparisonOf("assignability", context);
  const erase = (type: Type): Type =>
    type.flags & Holds.TypeVar
      ? substitute(type, (variable) =>
          c.infers(variable) ? dynamicArgumentFor(variable) : undefined,
        )
      : type;
  return [...alternative.values()].every(({ variable, lower, upper }) => {
    const bounds = { variable, lower: lower.map(erase), upper: upper.map(erase) };
    return both(whenBoundsMeet(c, bounds), whenWithinDeclared(c, bounds)) !== UNSATISFIABLE;
  });
}

export function isSatisfiable(set: ConstraintSet): boolean {
  return set === ALWAYS || alternativesOf(set).some(isConsistent);
}
