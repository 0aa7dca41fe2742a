import type { AugmentedAssignmentDefinition } from "../../binding/definition.js";
import { argument, callDunder, checkDeprecatedCall, type DunderResult } from "../../calls/index.js";
import { dunderOfOperator } from "../../calls/operations/index.js";
import { inferTypedDictMerge } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { membersOf, union } from "../../types/union.js";
import { inferDunderCall } from "../calls/index.js";
import type { Inference } from "../context.js";
import { operate, reportUnsupportedOperation } from "../expressions/operators.js";
import { addBinding } from "../places/index.js";
import { AssignedValue } from "./assigned-value.js";
import { inferTarget } from "./targets.js";

export function inferAugAssign(cx: Inference, statement: ast.AugAssign): void {
  const { target } = statement;
  if (target.kind === "Name" && cx.checkDefinitionAt(target)) return;
  const reported = cx.diagnostics.length;
  const type = inferResult(cx, statement);
  // If the read or the operation raises, nothing is written.
  const { value } = statement;
  const hasFailed = cx.diagnostics.slice(reported).some(({ span }) => span.start < value.start);
  if (!hasFailed) inferTarget(cx, target, AssignedValue.ofType(cx, type, target));
}

export function inferAugmentedDefinition(
  cx: Inference,
  definition: AugmentedAssignmentDefinition,
): void {
  addBinding(cx, definition, inferResult(cx, definition.statement));
}

function inferResult(cx: Inference, statement: ast.AugAssign): Type {
  const { target, op, value } = statement;
  const merged = op === "|" ? inferTypedDictMerge(cx, statement, undefined) : undefined;
  if (merged) return merged;
  const current = cx.infer(target);
  const members = membersOf(resolveAlias(current));
  const method = dunderOfOperator(op, "i");
  if (current.kind === "typed-dict" && mergesOwnKind(cx, current, method, value)) return current;
  if (members.length === 1 && current.kind !== "intersection") {
    const trial = cx.speculate();
    const result = inferDunderCall(trial, current, method, [value]);
    if (trial.recorded(value)) trial.commit();
    else cx.infer(value);
    return complete(cx, statement, current, cx.typeOf(value), result);
  }
  const operand = cx.infer(value);
  return union(
    members.map((member) => {
      let result = callDunder(member, method, [argument(operand)]);
      if (result.status === "failed")
        result = inferDunderCall(cx.speculate(), member, method, [value]);
      return complete(cx, statement, member, operand, result);
    }),
  );
}

/** In `movie |= update`, an operand that makes a whole `Movie` is inferred as one. */
function mergesOwnKind(cx: Inference, dict: Type, method: string, value: ast.Expr): boolean {
  const attempt = cx.attempt(value, dict);
  if (attempt.type !== dict || callDunder(dict, method, [argument(dict)]).status !== "ok")
    return false;
  attempt.commitTo(cx);
  return true;
}

/** Where the in-place method is missing, the plain operator takes over. */
function complete(
  cx: Inference,
  statement: ast.AugAssign,
  left: Type,
  right: Type,
  { status, returnType = UNKNOWN, call }: DunderResult,
): Type {
  if (status === "failed") reportUnsupportedOperation(cx, statement, left, right);
  else if (call) checkDeprecatedCall(cx, statement, call, true);
  if (status === "ok" || status === "failed") return returnType;
  const plain = operate(cx, statement, left, right);
  if (!plain) reportUnsupportedOperation(cx, statement, left, right);
  return status === "missing" ? (plain ?? UNKNOWN) : union([returnType, plain ?? UNKNOWN]);
}
