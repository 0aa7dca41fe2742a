import { checkDeprecatedCall } from "../../calls/index.js";
import { binaryOperation, checkTruthiness, unaryOperation } from "../../calls/operations/index.js";
import { inferTypedDictMerge } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { NEVER, negateTruthiness, UNKNOWN } from "../../types/atoms.js";
import { show, showTogether } from "../../types/display.js";
import { boolOfTruthiness } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { unionOfTypeValues } from "../type-expressions/index.js";

export function inferUnaryOp(cx: Inference, expr: ast.UnaryOp): Type {
  const operand = cx.infer(expr.operand);
  if (operand === NEVER) return NEVER;
  if (expr.op === "not")
    return boolOfTruthiness(negateTruthiness(checkTruthiness(cx, operand, expr)));
  const { type, report, call } = unaryOperation(expr.op, operand);
  report?.(cx, expr);
  if (call) checkDeprecatedCall(cx, expr, call, true);
  return type;
}

/** In `[None] * 3`, the type that is expected of the result is expected of the display too. */
const PASSES_CONTEXT: ReadonlySet<ast.Expr["kind"]> = new Set([
  "List",
  "Set",
  "Dict",
  "Tuple",
  "ListComp",
  "SetComp",
  "DictComp",
  "BinOp",
]);

function inferOperand(cx: Inference, operand: ast.Expr, expected: Type | undefined): Type {
  return cx.infer(operand, PASSES_CONTEXT.has(operand.kind) ? expected : undefined);
}

function mergesDisplay({ left, op, right }: ast.BinOp): boolean {
  return op === "|" && (left.kind === "Dict" || right.kind === "Dict");
}

/** A long sum nests to the left, so the chain is walked in a loop. */
export function inferBinOp(cx: Inference, expr: ast.BinOp, expected: Type | undefined): Type {
  const chain: ast.BinOp[] = [];
  let first: ast.Expr = expr;
  let type: Type | undefined;
  for (; first.kind === "BinOp"; first = first.left) {
    type = mergesDisplay(first) ? inferTypedDictMerge(cx, first, expected) : undefined;
    if (type) break;
    chain.push(first);
  }
  type = type ? cx.record(first, type) : inferOperand(cx, first, expected);
  for (const node of chain.reverse()) {
    const right = inferOperand(cx, node.right, expected);
    const result: Type | undefined = operate(cx, node, type, right);
    if (!result) reportUnsupportedOperation(cx, node, type, right);
    type = cx.record(node, result ?? UNKNOWN);
  }
  return type;
}

/** Applies the node's operator, and reports a division by zero. */
export function operate(
  cx: Inference,
  node: ast.BinOp | ast.AugAssign,
  left: Type,
  right: Type,
): Type | undefined {
  const unionObject = unionOfTypeValues(cx, node, left, right);
  if (unionObject) return unionObject;
  let dividend: Type | undefined;
  const result = binaryOperation(left, node.op, right, {
    onZeroDivision: (type) => (dividend ??= type),
    onCall: (call) => checkDeprecatedCall(cx, node, call, true),
  });
  if (dividend) {
    const verb = node.op === "/" ? "divide" : node.op === "//" ? "floor divide" : "reduce";
    const byZero = node.op === "%" ? "modulo zero" : "by zero";
    cx.report(
      "division-by-zero",
      node,
      `Cannot ${verb} object of type \`${show(dividend)}\` ${byZero}`,
    );
  }
  return result;
}

export function reportUnsupportedOperation(
  cx: Inference,
  node: ast.BinOp | ast.AugAssign,
  left: Type,
  right: Type,
): void {
  const isPlain = node.kind === "BinOp";
  const op = isPlain ? node.op : `${node.op}=`;
  const leftSpan = cx.span(isPlain ? node.left : node.target);
  const rightSpan = cx.span(isPlain ? node.right : node.value);
  const [leftText, rightText] = showTogether([left, right]);
  const diagnostic = cx.report("unsupported-operator", node, `Unsupported \`${op}\` operation`);
  const start = `Operator \`${op}\` is not supported between`;
  if (leftText === rightText)
    diagnostic
      .label(`Both operands have type \`${leftText}\``)
      .secondary(leftSpan)
      .secondary(rightSpan)
      .concise(`${start} two objects of type \`${leftText}\``);
  else
    diagnostic
      .secondary(leftSpan, `Has type \`${leftText}\``)
      .secondary(rightSpan, `Has type \`${rightText}\``)
      .concise(`${start} objects of type \`${leftText}\` and \`${rightText}\``);
}
