import { binaryOperation } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isClassType } from "../../types/classes.js";
import { show, showTogether } from "../../types/display.js";
import { Mode } from "../../types/inference-context.js";
import { intersection, negate } from "../../types/intersection.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { unionKeepingAliases } from "../../types/union.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import { reportInvalidNode } from "./invalid-nodes.js";
import { inferAsValue, inferStray, reportGrammar } from "./position.js";

export function evaluateBinary(cx: Inference, expr: ast.BinOp): Type {
  if (expr.op === "|") return evaluateUnion(cx, expr);
  if (expr.op === "&") {
    const type = intersection([evaluate(cx, expr.left), evaluate(cx, expr.right)]);
    cx.report("experimental-syntax", expr, "Intersection type syntax is experimental");
    if (isEvaluated(cx, expr)) checkRuntimeOperation(cx, expr);
    return type;
  }
  inferStray(cx, expr.left);
  inferStray(cx, expr.right);
  reportGrammar(cx, expr, `Invalid binary operator \`${expr.op}\` in type annotation`);
  return UNKNOWN;
}

export function evaluateUnary(cx: Inference, expr: ast.UnaryOp): Type {
  if (expr.op !== "~") {
    reportInvalidNode(cx, expr);
    return UNKNOWN;
  }
  const type = negate(evaluate(cx, expr.operand));
  cx.report("experimental-syntax", expr, "Negation type syntax is experimental");
  if (isEvaluated(cx, expr)) {
    const operand = show(inferAsValue(cx.speculate(), expr.operand));
    cx.report(
      "unsupported-operator",
      expr,
      `Unary operator \`~\` is not supported for object of type \`${operand}\``,
    );
  }
  return type;
}

function evaluateUnion(cx: Inference, expr: ast.BinOp): Type {
  const chain: ast.BinOp[] = [];
  let first: ast.Expr = expr;
  for (; first.kind === "BinOp" && first.op === "|"; first = first.left) chain.push(first);
  chain.reverse();
  const members = [evaluate(cx, first), ...chain.map((link) => evaluate(cx, link.right))];
  if (isEvaluated(cx, expr)) {
    // Whatever follows a failed link is not reached.
    chain.some((link) => mayFailAtRuntime(cx, link) && checkRuntimeOperation(cx, link));
  }
  return unionKeepingAliases(members);
}

/** Whether Python runs this expression where it stands. */
export function isEvaluated(cx: Inference, expr: ast.Expr): boolean {
  return (
    !(cx.mode.flags & Mode.Deferred) &&
    !cx.file.source.isStub &&
    !cx.index.isInTypeCheckingBlock(expr)
  );
}

function mayFailAtRuntime(cx: Inference, { left, right }: ast.BinOp): boolean {
  return (
    cx.file.pythonVersion < 310 ||
    left.kind === "StringLiteral" ||
    right.kind === "StringLiteral" ||
    (left.kind === "NoneLiteral" && right.kind === "NoneLiteral")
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

/** Reports an operation that raises `TypeError`, and says whether it did. */
function checkRuntimeOperation(cx: Inference, expr: ast.BinOp): boolean {
  const trial = cx.speculate();
  const left = inferAsValue(trial, expr.left);
  const right = inferAsValue(trial, expr.right);
  const hasString = left.kind === "str-literal" || right.kind === "str-literal";
  if (left.kind === "dynamic" || right.kind === "dynamic") return false;
  if (expr.op === "|" && hasString && (acceptsStrings(left) || acceptsStrings(right))) return false;
  const result = binaryOperation(left, expr.op, right);
  // The stub of `type.__or__` takes anything, but only a metaclass's own method takes a string.
  const isRefused =
    result === undefined ||
    (expr.op === "|" && (isNone(left) || hasString) && result.kind !== "dynamic" && !isCustom());
  if (!isRefused) return false;
  const [leftText, rightText] = showTogether([left, right]);
  const diagnostic = cx.report(
    "unsupported-operator",
    expr,
    `Unsupported \`${expr.op}\` operation`,
  );
  if (leftText === rightText) {
    diagnostic
      .label(`Both operands have type \`${leftText}\``)
      .secondary(cx.span(expr.left))
      .secondary(cx.span(expr.right))
      .concise(
        `Operator \`${expr.op}\` is not supported between two objects of type \`${leftText}\``,
      );
  } else {
    diagnostic
      .secondary(cx.span(expr.left), `Has type \`${leftText}\``)
      .secondary(cx.span(expr.right), `Has type \`${rightText}\``)
      .concise(
        `Operator \`${expr.op}\` is not supported between objects of type \`${leftText}\` and \`${rightText}\``,
      );
  }
  return true;

  function isCustom(): boolean {
    return !hasString && (isClassType(right) || !isNone(right));
  }
}
