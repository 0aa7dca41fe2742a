import { dynamicArgumentFor } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { someType } from "../../types/mapper.js";
import { type GenericContext, Holds, type Type, type TypeVarType } from "../../types/model.js";
import { substitute } from "../../types/substitute.js";
import { boundsOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import type { Comparison } from "../comparison.js";
import { isAssignableTo } from "../predicates.js";
import { clausesOf, type VariableBounds } from "./alternatives.js";
import { whenBoundsMeet, whenWithinDeclared } from "./consistency.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  type Range,
  rangesIn,
  UNSATISFIABLE,
  whenAll,
  whenAny,
} from "./constraint-set.js";

/** Removing one variable can put bounds on one that was already removed; this many passes follow. */
const MAX_PASSES = 3;

function isVariable(type: Type | undefined, variable: TypeVarType): boolean {
  return type?.kind === "typevar" && type.identity === variable.identity && !type.component;
}

export function mentions(type: Type | undefined, variable: TypeVarType): boolean {
  const isIt = (each: Type): boolean =>
    each.kind === "typevar" && each.identity === variable.identity;
  return type !== undefined && someType(type, isIt, Holds.TypeVar);
}

function involves(set: ConstraintSet, variable: TypeVarType): boolean {
  return rangesIn(set).some((each) =>
    [each.variable, each.lower, each.upper].some((type) => mentions(type, variable)),
  );
}

/** The condition on the other variables under which those of `context` can be given types. */
export function eliminate(
  c: Comparison,
  set: ConstraintSet,
  context: GenericContext,
): ConstraintSet {
  let result = set;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const before = result;
    for (const variable of context.variables) {
      if (!involves(result, variable)) continue;
      result = whenAny(clausesOf(result), ({ required }) => eliminateFrom(c, required, variable));
    }
    if (result === before) return result;
  }
  return context.variables.some((variable) => involves(result, variable)) ? ALWAYS : result;
}

/** Splits ranges into the bounds of `variable`, from whichever side they were recorded, and the rest. */
export function separate(
  ranges: readonly Range[],
  variable: TypeVarType,
): { bounds: VariableBounds; others: Range[] } {
  const bounds: VariableBounds = { variable, lower: [], upper: [] };
  const others: Range[] = [];
  const add = (list: Type[], type: Type | undefined): void => {
    if (type && !isVariable(type, variable) && !list.includes(type)) list.push(type);
  };
  for (const each of ranges) {
    if (isVariable(each.variable, variable)) {
      add(bounds.lower, each.lower);
      add(bounds.upper, each.upper);
      continue;
    }
    const [isAbove, isBelow] = [isVariable(each.lower, variable), isVariable(each.upper, variable)];
    if (isAbove) add(bounds.upper, each.variable);
    if (isBelow) add(bounds.lower, each.variable);
    const [lower, upper] = [isAbove ? undefined : each.lower, isBelow ? undefined : each.upper];
    if (lower || upper) others.push(range(lower, each.variable, upper));
  }
  return { bounds, others };
}

/** The type to put in the variable's place where other bounds mention it. */
function witnessFor({ variable, lower, upper }: VariableBounds): Type {
  const [below, above] = [lower, upper].map((types) =>
    types.filter((type) => !mentions(type, variable)),
  );
  if (
    variable.declaration.varKind === "ParamSpec" ||
    variable.declaration.varKind === "TypeVarTuple"
  )
    return below[0] ?? above[0] ?? dynamicArgumentFor(variable);
  if (below.length === 0)
    return above.length > 0 ? intersection(above) : dynamicArgumentFor(variable);
  const least = union(below);
  if (least.flags & (Holds.TypeVar | Holds.Dynamic)) return least;
  return boundsOf(variable).constraints?.find((each) => isAssignableTo(least, each)) ?? least;
}

function eliminateFrom(
  c: Comparison,
  ranges: readonly Range[],
  variable: TypeVarType,
): ConstraintSet {
  const { bounds, others } = separate(ranges, variable);
  let witness: Type | undefined;
  const replace = (type: Type): Type =>
    substitute(type, (each) =>
      each.identity === variable.identity ? (witness ??= witnessFor(bounds)) : undefined,
    );
  const closed = { variable, lower: bounds.lower.map(replace), upper: bounds.upper.map(replace) };
  const meet = whenBoundsMeet(c, closed);
  if (meet === UNSATISFIABLE) return meet;
  const rest = whenAll(others, ({ lower, variable: other, upper }) =>
    range(lower && replace(lower), other, upper && replace(upper)),
  );
  return both(rest, both(meet, whenWithinDeclared(c, closed)));
}
