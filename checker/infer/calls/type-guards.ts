import { placeKey } from "../../binding/place.js";
import { leavesOf, type OverloadsOutcome } from "../../calls/evaluate.js";
import type { CallResult } from "../../calls/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { Decorated } from "../../types/decorator-data.js";
import type { InferenceContext } from "../../types/inference-context.js";
import type { Type } from "../../types/model.js";
import { mapUnion, membersOf } from "../../types/union.js";
import { typeGuard } from "../../types/wrappers.js";

/** The argument for the first parameter after `self`, even where `self` is passed by hand. */
function guardedExpression(
  call: ast.Call,
  { callee, resolution }: OverloadsOutcome,
): ast.Expr | undefined {
  const { source, implicit } = callee;
  const isUnboundMethod =
    source.kind === "function" &&
    source.definition.scope.kind === "class" &&
    !(source.decorators & Decorated.StaticMethod);
  const binding = resolution.bindings[0] ?? resolution.failed;
  const node = binding?.argumentFor(isUnboundMethod ? 1 : implicit.length)?.node;
  const { args, keywords } = call.arguments;
  return (
    args.find((arg) => arg === node) ??
    keywords.find((keyword) => keyword === node && keyword.name)?.value
  );
}

/** Ties a returned `TypeIs` or `TypeGuard` to the place that it narrows. */
export function bindTypeGuard(
  cx: InferenceContext,
  call: ast.Call,
  result: CallResult,
  returned: Type,
): Type {
  if (returned.kind !== "type-guard" && returned.kind !== "union" && returned.kind !== "alias")
    return returned;
  const resolved = resolveAlias(returned);
  if (!membersOf(resolved).some((member) => member.kind === "type-guard")) return returned;
  const [leaf] = leavesOf(result.outcome);
  // `reveal_type(is_text(x))` hands on a guard that is about `x`, not about its own argument.
  const isPassedOn = leaf?.resolution.bindings[0]?.signature.returnType.kind === "typevar";
  const expr = leaf && !isPassedOn ? guardedExpression(call, leaf) : undefined;
  const text = expr && placeKey(expr);
  if (text === undefined) return returned;
  return mapUnion(resolved, (member) =>
    member.kind === "type-guard"
      ? typeGuard(member.form, member.narrowed, { scope: cx.scope, text })
      : member,
  );
}
