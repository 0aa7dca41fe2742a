import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { intersection, negate } from "../../types/intersection.js";
import type { Type } from "../../types/model.js";
import { unionKeepingAliases } from "../../types/union.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import { reportInvalidNode } from "./invalid-nodes.js";
import { inferStray, reportGrammar } from "./position.js";
import {
  checkRuntimeIntersection,
  checkRuntimeNegation,
  checkRuntimeUnion,
  isEvaluated,
} from "./runtime-operators.js";

export function evaluateBinary(cx: Inference, expr: ast.BinOp): Type {
  if (expr.op === "|") return evaluateUnion(cx, expr);
  if (expr.op === "&") {
    const type = intersection([evaluate(cx, expr.left), evaluate(cx, expr.right)]);
    cx.report("experimental-syntax", expr, "Intersection type syntax is experimental");
    if (isEvaluated(cx, expr)) checkRuntimeIntersection(cx, expr);
    return type;
  }
  reportGrammar(cx, expr, `Invalid binary operator \`${expr.op}\` in type annotation`);
  inferStray(cx, expr);
  return UNKNOWN;
}

export function evaluateUnary(cx: Inference, expr: ast.UnaryOp): Type {
  if (expr.op !== "~") {
    reportInvalidNode(cx, expr);
    return UNKNOWN;
  }
  const type = negate(evaluate(cx, expr.operand));
  cx.report("experimental-syntax", expr, "Negation type syntax is experimental");
  if (isEvaluated(cx, expr)) checkRuntimeNegation(cx, expr);
  return type;
}

function evaluateUnion(cx: Inference, expr: ast.BinOp): Type {
  const chain: ast.BinOp[] = [];
  let first: ast.Expr = expr;
  for (; first.kind === "BinOp" && first.op === "|"; first = first.left) chain.push(first);
  chain.reverse();
  const members = [evaluate(cx, first), ...chain.map((link) => evaluate(cx, link.right))];
  // Whatever follows a link that fails is never reached.
  if (isEvaluated(cx, expr))
    chain.some((link, at) =>
      checkRuntimeUnion(cx, link, members[at] === UNKNOWN || members[at + 1] === UNKNOWN),
    );
  return unionKeepingAliases(members);
}
