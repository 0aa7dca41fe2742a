import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { reportInvalidNode } from "./invalid-nodes.js";
import { inferDottedName } from "./named-values.js";
import { typeFromName } from "./names.js";
import { evaluateBinary, evaluateUnary } from "./operators.js";
import { inferStray, isDottedName, reportGrammar, suchPositions } from "./position.js";
import { withinString } from "./strings.js";
import { evaluateSubscript } from "./subscripts.js";
import { evaluateUnpack } from "./tuples.js";

/** The type that `expr` spells. */
export function inferTypeExpression(cx: Inference, expr: ast.Expr): Type {
  if (cx.mode.flags & Mode.InTypeExpression) return evaluate(cx, expr);
  return cx.withFlags(Mode.InTypeExpression, () => evaluate(cx, expr));
}

/** Evaluates and records one node. `accepted` has bits of `Accept`, which hold for this node alone. */
export function evaluate(cx: Inference, expr: ast.Expr, accepted = 0): Type {
  return cx.record(expr, evaluateNode(cx, expr, accepted));
}

function evaluateNode(cx: Inference, expr: ast.Expr, accepted: number): Type {
  switch (expr.kind) {
    case "Name":
      if (expr.ctx === "invalid") return UNKNOWN;
      return typeFromName(cx, expr, inferDottedName(cx, expr), accepted);
    case "Attribute":
      if (isDottedName(expr)) return typeFromName(cx, expr, inferDottedName(cx, expr), accepted);
      inferStray(cx, expr);
      reportGrammar(
        cx,
        expr,
        `Only simple names, dotted names and subscripts can be used in ${suchPositions(cx)}`,
      );
      return UNKNOWN;
    case "NoneLiteral":
      return noneType();
    case "Subscript":
      if (isDottedName(expr.value))
        return evaluateSubscript(cx, expr, inferDottedName(cx, expr.value), accepted);
      inferStray(cx, expr.value);
      inferStray(cx, expr.slice);
      reportGrammar(
        cx,
        expr,
        `Only simple names and dotted names can be subscripted in ${suchPositions(cx)}`,
      );
      return UNKNOWN;
    case "StringLiteral":
      return withinString(cx, expr, (inner) => evaluate(cx, inner, accepted)) ?? UNKNOWN;
    case "BinOp":
      return evaluateBinary(cx, expr);
    case "UnaryOp":
      return evaluateUnary(cx, expr);
    case "Starred":
      return evaluateUnpack(cx, expr, expr.value, accepted);
    default:
      reportInvalidNode(cx, expr);
      return UNKNOWN;
  }
}
