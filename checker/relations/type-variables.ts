import { isObject, objectType } from "../types/known-classes.js";
import { instanceTypeOf } from "../types/meta.js";
import type { Type, TypeVarType } from "../types/model.js";
import { boundsOf, isParamSpec, isSelf } from "../types/typevars.js";
import type { Comparison } from "./comparison.js";
import {
  ALWAYS,
  type ConstraintSet,
  UNSATISFIABLE,
  whenAll,
} from "./constraints/constraint-set.js";
import { parametersOf } from "./relate.js";

export function isSameVariable(left: Type, right: Type): boolean {
  return (
    left.kind === "typevar" &&
    right.kind === "typevar" &&
    left.identity === right.identity &&
    left.component === right.component
  );
}

/** The types of which a variable is known to fit one: its constraints, or else its bound. */
export function ceilingsOf(variable: TypeVarType): readonly Type[] {
  const { upper, constraints } = boundsOf(variable);
  return constraints ?? [upper ?? objectType()];
}

/** A variable that is not being inferred fits whatever all of its possible values fit. */
export function relateFromTypeVar(c: Comparison, source: TypeVarType, target: Type): ConstraintSet {
  if (isSameVariable(source, target)) return ALWAYS;
  if (isParamSpec(source) && target.kind === "callable" && target.form === "parameters")
    return c.relate(parametersOf(source), target);
  if (target.kind === "subclass-of" && c.infers(target.instance)) {
    const instance = instanceTypeOf(source);
    if (instance) return c.relate(instance, target.instance);
  }
  // Redundancy must not make `T: Any` vanish into `Any`, nor a bound stand for its variable.
  if (target.kind === "dynamic") return UNSATISFIABLE;
  // That `object` does not fit explains nothing.
  return whenAll(ceilingsOf(source), (ceiling) =>
    (isObject(ceiling) ? c.silent : c).relate(ceiling, target),
  );
}

/** Only what fits every constraint fits a variable, as a bounded one may be as small as `Never`. */
export function relateToTypeVar(c: Comparison, source: Type, target: TypeVarType): ConstraintSet {
  const constraints = isSelf(target) || target.component ? undefined : boundsOf(target).constraints;
  return constraints
    ? whenAll(constraints, (constraint) => c.silent.relate(source, constraint))
    : UNSATISFIABLE;
}
