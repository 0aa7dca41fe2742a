import { comparisonOf } from "../../relations/comparison.js";
import {
  ALWAYS,
  type ConstraintSet,
  either,
  not,
  UNSATISFIABLE,
} from "../../relations/constraints/constraint-set.js";
import { checkedRange, exists, forAll, solutionsOf } from "../../relations/constraints/logic.js";
import { constraintSetIn, constraintSetValue } from "../../relations/constraints/values.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import { knownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { Type } from "../../types/model.js";
import { fixedTuple } from "../../types/tuples.js";
import { typeArgument } from "./arguments.js";

/** A call of one of the methods of `ConstraintSet`. */
export function inferConstraintSetCall(
  cx: InferenceContext,
  call: ast.Call,
  method: string,
  args: readonly ast.Expr[],
): Type | undefined {
  const receiver =
    call.func.kind === "Attribute" ? constraintSetIn(cx.typeOf(call.func.value)) : undefined;
  if (method === "satisfies") {
    const other = constraintSetIn(cx.typeOf(args[0]));
    return receiver && other && constraintSetValue(either(not(receiver), other));
  }
  const types = args.map((node) => typeArgument(cx, node));
  const made = construct(method, types);
  if (made || !receiver) return made && constraintSetValue(made);
  switch (method) {
    case "implies_subtype_of": {
      const condition = comparisonOf("subtyping", "all").relate(types[0], types[1]);
      // Between types that have no variables, the constraints make no difference.
      const isFixed = condition === UNSATISFIABLE;
      return constraintSetValue(isFixed ? condition : either(not(receiver), condition));
    }
    case "exists":
      return constraintSetValue(exists(receiver, collectTypeVars(types[0])));
    case "for_all":
      return constraintSetValue(forAll(receiver, collectTypeVars(types[0])));
    case "solutions":
      return solutionValues(receiver, undefined);
    case "solutions_for":
      return solutionValues(receiver, types[0]);
    case "with_detailed_display":
      return constraintSetValue(receiver, true);
    default:
      return undefined;
  }
}

function construct(
  method: string,
  [first, second, third]: readonly Type[],
): ConstraintSet | undefined {
  const between = (
    lower: Type | undefined,
    subject: Type,
    upper: Type | undefined,
  ): ConstraintSet | undefined => {
    const variable = resolveAlias(subject);
    return variable.kind === "typevar" ? checkedRange(lower, variable, upper) : undefined;
  };
  switch (method) {
    case "always":
      return ALWAYS;
    case "never":
      return UNSATISFIABLE;
    case "range":
      return between(first, second, third);
    case "lower_bound":
      return between(first, second, undefined);
    case "upper_bound":
      return between(undefined, first, second);
    case "equality":
      return between(second, first, second);
    default:
      return undefined;
  }
}

function solutionValues(set: ConstraintSet, only: Type | undefined): Type {
  const solutions = solutionsOf(set);
  if (solutions.length === 0) return noneType();
  const values = solutions.map((solution) => {
    const bindings = [...solution].filter(([variable]) => !only || variable === only);
    return knownObject({ form: "solution", bindings });
  });
  return fixedTuple(set === ALWAYS ? [] : values);
}
