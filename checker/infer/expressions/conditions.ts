import { checkTruthiness, truthinessOf } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import type { Truthiness, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";

/** Infers the test of an `if`, a loop, an assertion or a filter. */
export function inferCondition(cx: Inference, test: ast.Expr): Truthiness {
  return checkTruthiness(cx, cx.infer(test), test);
}

function isDisplay({ kind }: ast.Expr): boolean {
  return kind === "List" || kind === "Set" || kind === "Dict";
}

/** In `names or []`, the other operands suggest what the display holds. They never make it an error. */
function inferBeside(
  cx: Inference,
  expr: ast.Expr,
  peers: readonly Type[],
  expected: Type | undefined,
): Type {
  if (expected || peers.length === 0 || !isDisplay(expr)) return cx.infer(expr, expected);
  const attempt = cx.attempt(expr, union(peers));
  if (attempt.diagnostics.some(({ id }) => id !== "revealed-type")) return cx.infer(expr);
  attempt.commitTo(cx);
  return attempt.type;
}

export function inferBoolOp(cx: Inference, expr: ast.BoolOp, expected: Type | undefined): Type {
  const isOr = expr.op === "or";
  const stopsAt: Truthiness = isOr ? "true" : "false";
  const operands: Type[] = [];
  const results: Type[] = [];
  let isDecided = false;
  for (const [at, value] of expr.values.entries()) {
    const type = inferBeside(cx, value, operands, expected);
    const isLast = at === expr.values.length - 1;
    const truthiness = isLast ? stopsAt : checkTruthiness(cx, type, value);
    operands.push(type);
    if (isDecided) continue;
    isDecided = truthiness === stopsAt;
    if (isDecided) results.push(type);
    else if (truthiness === "ambiguous")
      results.push(intersection([type], [isOr ? ALWAYS_FALSY : ALWAYS_TRUTHY]));
  }
  return union(results);
}

export function inferConditional(cx: Inference, expr: ast.IfExp, expected: Type | undefined): Type {
  const { test, body, orelse } = expr;
  inferCondition(cx, test);
  const peers = isDisplay(body) && !expected ? [cx.attempt(orelse, undefined).type] : [];
  const bodyType = inferBeside(cx, body, peers, expected);
  if (peers.length > 0 && !isDisplay(orelse)) cx.attempt(orelse, undefined).commitTo(cx);
  else inferBeside(cx, orelse, [bodyType], expected);
  const truthiness = truthinessOf(cx.typeOf(test));
  if (truthiness === "ambiguous") return union([cx.typeOf(body), cx.typeOf(orelse)]);
  return cx.typeOf(truthiness === "true" ? body : orelse);
}
