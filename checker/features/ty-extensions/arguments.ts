import { upcalls } from "../../relations/upcalls.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { instanceTypeOf } from "../../types/meta.js";
import type { FunctionType, Type } from "../../types/model.js";
import { signaturesOf } from "../../types/callables.js";
import { keywordNamed, unpackedArguments } from "../call-arguments.js";

/** The arguments of a call in the order of the parameters, or undefined if a required one is missing. */
export function argumentsInOrder(
  call: ast.Call,
  fn: FunctionType,
  skipped: number,
): ast.Expr[] | undefined {
  const { args } = call.arguments;
  if (unpackedArguments(call.arguments)) return undefined;
  const ordered: ast.Expr[] = [];
  for (const [at, param] of signaturesOf(fn)[0].parameters.slice(skipped).entries()) {
    const node = args[at] ?? keywordNamed(call.arguments, param.name ?? "")?.value;
    if (node) ordered.push(node);
    else if (!param.hasDefault) return undefined;
  }
  return ordered;
}

/** The type that the argument for a `TypeForm` parameter denotes. */
export function typeArgument(cx: InferenceContext, node: ast.Expr): Type {
  const value = resolveAlias(cx.typeOf(node));
  if (value.kind === "type-form") return value.argument;
  return upcalls.typeFromValue(value) ?? instanceTypeOf(value) ?? UNKNOWN;
}
