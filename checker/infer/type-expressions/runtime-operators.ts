import { binaryOperation } from "../../calls/operations/index.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { explainPythonVersion } from "../../modules/explain-version.js";
import type * as ast from "../../syntax/ast.js";
import { isClassType } from "../../types/classes.js";
import { show, showTogether } from "../../types/display.js";
import { Mode } from "../../types/inference-context.js";
import { isNone } from "../../types/known-classes.js";
import { isLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { reportUnsupportedOperation } from "../expressions/operators.js";
import { inferAsValue, suchPositions } from "./position.js";

/** Whether Python runs this expression, so that its operators must exist at runtime. */
export function isEvaluated(cx: Inference, expr: ast.Expr): boolean {
  return (
    !(cx.mode.flags & Mode.Deferred) &&
    !cx.file.source.isStub &&
    !cx.index.isInTypeCheckingBlock(expr)
  );
}

/** The objects of `typing` make a forward reference of a string; classes and `None` refuse it. */
function acceptsStrings(value: Type): boolean {
  return (
    value.kind === "special-form" ||
    value.kind === "dynamic" ||
    (value.kind === "known-object" && value.object.form !== "union")
  );
}

/** The stub of `type.__or__` takes anything, and gives a union. A metaclass's own method may not. */
function hasCustomOr(left: Type, right: Type): boolean {
  const result =
    isClassType(left) || isClassType(right) ? binaryOperation(left, "|", right) : undefined;
  return result !== undefined && result.kind !== "union" && result.kind !== "known-object";
}

function raisesTypeError(left: Type, right: Type, hasString: boolean): boolean {
  if (isNone(left) && isNone(right)) return true;
  if (hasCustomOr(left, right)) return false;
  if (hasString) return !acceptsStrings(left) && !acceptsStrings(right);
  const isPlain = (value: Type): boolean => isClassType(value) || isNone(value);
  return (isLiteral(left) && isPlain(right)) || (isPlain(left) && isLiteral(right));
}

/** Reports `"A" | B`, `int | 1` and `None | None`, which raise `TypeError`, and says whether it did. */
export function checkRuntimeUnion(
  cx: Inference,
  expr: ast.BinOp,
  hasInvalidOperand: boolean,
): boolean {
  const hasString = expr.left.kind === "StringLiteral" || expr.right.kind === "StringLiteral";
  const isNoneTwice = expr.left.kind === "NoneLiteral" && expr.right.kind === "NoneLiteral";
  if (!hasString && !isNoneTwice && !hasInvalidOperand) return false;
  const left = inferAsValue(cx.speculate(), expr.left);
  const right = inferAsValue(cx.speculate(), expr.right);
  if (!raisesTypeError(left, right, hasString)) return false;
  reportUnsupportedOperation(cx, expr, left, right);
  const diagnostic = cx.diagnostics[cx.diagnostics.length - 1];
  const [leftText, rightText] = showTogether([left, right]);
  const operands =
    leftText === rightText
      ? `two objects of type \`${leftText}\``
      : `objects of type \`${leftText}\` and \`${rightText}\``;
  diagnostic.concise(`Operator \`|\` is unsupported between ${operands}`);
  if (isNoneTwice) diagnostic.labels.length = 1;
  explainEvaluation(cx, diagnostic, hasString);
  return true;
}

function explainEvaluation(cx: Inference, diagnostic: Diagnostic, hasString: boolean): void {
  if (cx.scope.kind === "type-alias") {
    diagnostic.info(
      "A type alias scope is lazy but will be executed at runtime if the `__value__` property is accessed",
    );
    return;
  }
  if (cx.file.pythonVersion < 314) {
    diagnostic.info(`All ${suchPositions(cx)} are evaluated at runtime by default on Python <3.14`);
    explainPythonVersion(diagnostic, "inferring types");
  }
  if (hasString)
    diagnostic.help("Put quotes around the whole union rather than just certain elements");
}

/** Classes have no `&`. */
export function checkRuntimeIntersection(cx: Inference, expr: ast.BinOp): void {
  const left = inferAsValue(cx.speculate(), expr.left);
  const right = inferAsValue(cx.speculate(), expr.right);
  if (!binaryOperation(left, "&", right)) reportUnsupportedOperation(cx, expr, left, right);
}

/** Nor have they `~`. */
export function checkRuntimeNegation(cx: Inference, expr: ast.UnaryOp): void {
  const operand = inferAsValue(cx.speculate(), expr.operand);
  if (operand.kind === "dynamic" || operand.kind === "int-literal") return;
  cx.report(
    "unsupported-operator",
    expr,
    `Unary operator \`~\` is not supported for object of type \`${show(operand)}\``,
  );
}
