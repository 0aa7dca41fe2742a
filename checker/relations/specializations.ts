import { resolveAlias } from "../types/aliases.js";
import { materialize, materializeWithin, oppositeMaterialization } from "../types/materialize.js";
import {
  Holds,
  type Materialization,
  type Specialization,
  type Type,
  type TypeVarType,
} from "../types/model.js";
import { exactTupleOf } from "../types/tuples.js";
import { argumentVarianceOf } from "../types/variance.js";
import { type Comparison, comparisonOf } from "./comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  UNSATISFIABLE,
  whenAll,
} from "./constraints/constraint-set.js";
import { relateTuples } from "./tuples.js";

const MAY_BE_GRADUAL = Holds.Dynamic | Holds.Lazy;

export function relateInvariantly(c: Comparison, source: Type, target: Type): ConstraintSet {
  if (c.infers(target)) return range(source, target, source);
  if (c.infers(source)) return range(target, source, target);
  const backward = c.relate(target, source);
  return backward === UNSATISFIABLE ? backward : both(c.relate(source, target), backward);
}

/** Two specializations of one generic class. */
export function relateSpecializations(
  c: Comparison,
  source: Specialization,
  target: Specialization,
): ConstraintSet {
  if (source.tuple && target.tuple) return relateTuples(c, source.tuple, target.tuple);
  return whenAll(target.context.variables, (variable, at) => {
    const [from, to] = [source.types[at], target.types[at]];
    // While a class is being inferred in a cycle, its parameters can still change.
    if (!from || (from === to && from.flags === 0)) return ALWAYS;
    const [fromSide, toSide] = [source.materialization, target.materialization];
    switch (argumentVarianceOf(variable)) {
      case "bivariant":
        return ALWAYS;
      case "covariant":
        return relateArguments(c, variable, from, fromSide, to, toSide);
      case "contravariant":
        return relateArguments(c, variable, to, flip(toSide), from, flip(fromSide));
      case "invariant":
        return fromSide || toSide
          ? relateRanges(c, variable, from, fromSide, to, toSide)
          : relateInvariantly(c, from, to);
    }
  });
}

function flip(side: Materialization | undefined): Materialization | undefined {
  return side && oppositeMaterialization(side);
}

function relateArguments(
  c: Comparison,
  variable: TypeVarType,
  lower: Type,
  lowerSide: Materialization | undefined,
  upper: Type,
  upperSide: Materialization | undefined,
): ConstraintSet {
  const from = lowerSide ? materializeWithin(lower, lowerSide, variable) : lower;
  const to = upperSide ? materializeWithin(upper, upperSide, variable) : upper;
  const result = c.relate(from, to);
  if (result !== UNSATISFIABLE || c.isAssignability || !(from.flags & MAY_BE_GRADUAL))
    return result;
  // A gradual argument is still within the bound of its parameter.
  const widest = materializeWithin(from, "top", variable);
  return widest === from ? result : c.withRelation("subtyping").relate(widest, to);
}

/** `tuple[Any, ...]` stands for each tuple type, of whatever length, but not for their subclasses. */
function isAnyTuple(type: Type): boolean {
  const shape = exactTupleOf(type);
  return (
    shape?.variable !== undefined &&
    shape.prefix.length + shape.suffix.length === 0 &&
    resolveAlias(shape.variable).kind === "dynamic"
  );
}

/**
 * In an invariant position, a gradual argument stands for the range of its materializations.
 * `Top` is the union over that range, and `Bottom` the intersection.
 */
function relateRanges(
  c: Comparison,
  variable: TypeVarType,
  source: Type,
  givenSourceSide: Materialization | undefined,
  target: Type,
  givenTargetSide: Materialization | undefined,
): ConstraintSet {
  const sourceSide = givenSourceSide ?? (c.isAssignability ? "bottom" : "top");
  const targetSide = givenTargetSide ?? (c.isAssignability ? "top" : "bottom");
  if (targetSide === "top" && isAnyTuple(target) && exactTupleOf(source)) return ALWAYS;
  if (sourceSide === "bottom" && isAnyTuple(source) && exactTupleOf(target)) return ALWAYS;
  const subtyping = c.withRelation("subtyping");
  const below = (lower: Type, upper: Type): ConstraintSet =>
    lower === upper ? ALWAYS : subtyping.relate(lower, upper);
  const [sourceTop, targetTop] = [source, target].map((type) =>
    materializeWithin(type, "top", variable),
  );
  const [sourceBottom, targetBottom] = [source, target].map((type) => materialize(type, "bottom"));
  if (sourceSide === "top")
    return targetSide === "top"
      ? both(below(targetBottom, sourceBottom), below(sourceTop, targetTop))
      : both(below(sourceTop, targetBottom), below(targetTop, sourceBottom));
  return targetSide === "top"
    ? both(below(sourceBottom, targetTop), below(targetBottom, sourceTop))
    : both(below(sourceBottom, targetBottom), below(targetTop, sourceTop));
}

/** Whether two arguments for an invariant parameter have a materialization in common. */
export function mayBeSame(variable: TypeVarType, left: Type, right: Type): boolean {
  const c = comparisonOf("subtyping");
  return left === right || relateRanges(c, variable, left, "bottom", right, "top") === ALWAYS;
}
