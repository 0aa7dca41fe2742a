import { awaitOutcome } from "../calls/operations/index.js";
import type * as ast from "../syntax/ast.js";
import { UNKNOWN, UNSOLVED } from "../types/atoms.js";
import { knownInstance, noneType } from "../types/known-classes.js";
import { boolLiteral, bytesLiteral, intLiteral } from "../types/literals.js";
import type { Type } from "../types/model.js";
import { inferAttributeLoad } from "./attributes/index.js";
import { inferCall } from "./calls/index.js";
import { inferCompare } from "./comparisons/index.js";
import type { Inference } from "./context.js";
import { specializeClassByContext } from "./expressions/class-context.js";
import { inferComprehension, inferGenerator } from "./expressions/comprehensions.js";
import { inferBoolOp, inferConditional } from "./expressions/conditions.js";
import {
  inferDict,
  inferElement,
  inferEmptyConstructor,
  inferKeywordDict,
  inferListOrSet,
} from "./expressions/displays.js";
import { inferLambda } from "./expressions/lambda.js";
import { inferNamed } from "./expressions/named.js";
import { inferBinOp, inferUnaryOp } from "./expressions/operators.js";
import { inferFString, inferStringLiteral, inferTString } from "./expressions/strings.js";
import { inferSlice, inferSubscriptLoad } from "./expressions/subscripts.js";
import { inferTuple } from "./expressions/tuples.js";
import { inferYield, inferYieldFrom } from "./expressions/yields.js";
import { inferNameLoad } from "./places/index.js";
import { inferTypeFormValue } from "./type-expressions/index.js";

/** The type of a value expression. `expected` guides inference, and is not enforced. */
export function inferExpression(cx: Inference, expr: ast.Expr, expected: Type | undefined): Type {
  if (!expected || expected === UNSOLVED) return inferByKind(cx, expr, undefined);
  const type = inferTypeFormValue(cx, expr, expected) ?? inferByKind(cx, expr, expected);
  return type.kind === "class" ? specializeClassByContext(type, expected) : type;
}

function inferByKind(cx: Inference, expr: ast.Expr, expected: Type | undefined): Type {
  switch (expr.kind) {
    case "Name":
      return expr.ctx === "invalid" ? UNKNOWN : inferNameLoad(cx, expr);
    case "Attribute":
      return inferAttributeLoad(cx, expr);
    case "Subscript":
      return inferSubscriptLoad(cx, expr);
    case "Call":
      return (
        (expected ? inferKeywordDict(cx, expr, expected) : inferEmptyConstructor(cx, expr)) ??
        inferCall(cx, expr, expected)
      );
    case "BoolOp":
      return inferBoolOp(cx, expr, expected);
    case "Named":
      return inferNamed(cx, expr, expected);
    case "BinOp":
      return inferBinOp(cx, expr, expected);
    case "UnaryOp":
      return inferUnaryOp(cx, expr);
    case "Compare":
      return inferCompare(cx, expr);
    case "Lambda":
      return inferLambda(cx, expr, expected);
    case "IfExp":
      return inferConditional(cx, expr, expected);
    case "Dict":
      return inferDict(cx, expr, expected);
    case "Set":
    case "List":
      return inferListOrSet(cx, expr, expected);
    case "Tuple":
      return inferTuple(cx, expr, expected);
    case "ListComp":
    case "SetComp":
    case "DictComp":
      return inferComprehension(cx, expr, expected);
    case "GeneratorExp":
      return inferGenerator(cx, expr, expected);
    case "Await":
      return inferAwait(cx, expr, expected);
    case "Yield":
      return inferYield(cx, expr);
    case "YieldFrom":
      return inferYieldFrom(cx, expr);
    case "Starred":
      // Displays and calls spread their own starred items, so this one is a syntax error.
      inferElement(cx, expr, undefined);
      return UNKNOWN;
    case "Slice":
      return inferSlice(cx, expr);
    case "StringLiteral":
      return inferStringLiteral(expr);
    case "BytesLiteral":
      return bytesLiteral(expr.value);
    case "FString":
      return inferFString(cx, expr);
    case "TString":
      return inferTString(cx, expr);
    case "IntLiteral":
      return intLiteral(expr.value);
    case "FloatLiteral":
      return knownInstance("float");
    case "ComplexLiteral":
      return knownInstance("complex");
    case "BooleanLiteral":
      return boolLiteral(expr.value);
    case "NoneLiteral":
      return noneType();
    case "EllipsisLiteral":
      return knownInstance("EllipsisType");
    case "IpyEscapeExpr":
      return UNKNOWN;
  }
}

function inferAwait(cx: Inference, expr: ast.Await, expected: Type | undefined): Type {
  const awaitable = cx.infer(expr.value, expected && knownInstance("Awaitable", [expected]));
  const { type, report } = awaitOutcome(awaitable);
  report?.(cx, expr.value);
  return type;
}
