import { type SubscriptOutcome, subscriptOutcome } from "../../calls/operations/index.js";
import { typedDictSubscript } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import type { Type, TypedDictType } from "../../types/model.js";
import type { Inference } from "../context.js";
import { loadMemberPlace } from "../places/index.js";
import { inferTypeSubscriptValue } from "../type-expressions/index.js";

export function inferSubscriptLoad(cx: Inference, expr: ast.Subscript): Type {
  return loadMemberPlace(cx, expr, () => {
    const value = cx.infer(expr.value);
    return inferTypeSubscriptValue(cx, expr, value) ?? readItem(cx, expr, value);
  });
}

function readItem(cx: Inference, expr: ast.Subscript, value: Type): Type {
  // Another member of an intersection may have the key, so its diagnostics are held back.
  const readKey = (dict: TypedDictType, key: Type): SubscriptOutcome => {
    const trial = cx.speculate();
    const type = typedDictSubscript(trial, expr, dict, key);
    const [first] = trial.diagnostics;
    return { type, faults: first ? [{ rule: first.id, report: () => trial.commit() }] : [] };
  };
  const { type, faults } = subscriptOutcome(value, cx.infer(expr.slice), readKey);
  for (const fault of faults) fault.report(cx, expr);
  return type;
}

export function inferSlice(cx: Inference, { lower, upper, step }: ast.Slice): Type {
  return knownInstance(
    "slice",
    [lower, upper, step].map((bound) => (bound ? cx.infer(bound) : noneType())),
  );
}
