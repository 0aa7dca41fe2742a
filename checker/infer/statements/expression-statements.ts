import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { show } from "../../types/display.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

function isCoroutine(given: Type): boolean {
  const type = resolveAlias(given);
  if (type.kind === "union") return type.members.every(isCoroutine);
  if (type.kind === "intersection") return type.positive.some(isCoroutine);
  return knownClassOfInstance(type) === "CoroutineType";
}

function onlyInspects(cx: Inference, expr: ast.Expr): boolean {
  const callee = expr.kind === "Call" ? cx.typeOf(expr.func) : undefined;
  const known = callee?.kind === "function" ? callee.known : undefined;
  return known === "typing.reveal_type" || known === "typing.assert_type";
}

export function inferExpressionStatement(cx: Inference, { value }: ast.ExprStmt): void {
  const type = cx.infer(value);
  if (isCoroutine(type) && !onlyInspects(cx, value))
    cx.report("unused-awaitable", value, `Object of type \`${show(type)}\` is not awaited`);
}
