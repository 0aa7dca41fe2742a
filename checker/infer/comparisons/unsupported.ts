import type { ComparisonFailure } from "../../calls/comparison/index.js";
import { isEquivalentTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { showTogether } from "../../types/display.js";
import type { Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import type { Inference } from "../context.js";

export function reportUnsupportedComparison(
  cx: Inference,
  leftNode: ast.Expr,
  rightNode: ast.Expr,
  failure: ComparisonFailure,
): void {
  const { op } = failure;
  const left = cx.typeOf(leftNode);
  const right = cx.typeOf(rightNode);
  const [leftText, rightText, innerLeft, innerRight] = showTogether([
    left,
    right,
    failure.left,
    failure.right,
  ]);
  const range = { start: leftNode.start, end: rightNode.end };
  const diagnostic = cx.report("unsupported-operator", range, `Unsupported \`${op}\` operation`);
  const isSame = isEquivalentTo(left, right);
  if (isSame) {
    diagnostic
      .label(`Both operands have type \`${leftText}\``)
      .secondary(cx.span(leftNode))
      .secondary(cx.span(rightNode));
  } else {
    diagnostic
      .secondary(cx.span(leftNode), `Has type \`${leftText}\``)
      .secondary(cx.span(rightNode), `Has type \`${rightText}\``);
  }
  diagnostic.concise(
    `Operator \`${op}\` is not supported between ${describeOperands(leftText, rightText, isSame)}`,
  );

  if (failure.left === resolveAlias(left) && failure.right === resolveAlias(right)) return;
  const isInnerSame = isEquivalentTo(failure.left, failure.right);
  const position = failingPosition(left, right, failure);
  const elementTypes = isInnerSame
    ? `both of type \`${innerLeft}\``
    : `of type \`${innerLeft}\` and \`${innerRight}\``;
  const culprits =
    position > 0
      ? `the tuple elements at index ${position} (${elementTypes})`
      : describeOperands(innerLeft, innerRight, isInnerSame);
  diagnostic.info(
    `Operation fails because operator \`${op}\` is not supported between ${culprits}`,
  );
}

function describeOperands(left: string, right: string, isSame: boolean): string {
  return isSame
    ? `two objects of type \`${left}\``
    : `objects of type \`${left}\` and \`${right}\``;
}

/** Where the failing pair stands in two tuples of one fixed length, counting from 1; else 0. */
function failingPosition(left: Type, right: Type, failure: ComparisonFailure): number {
  const leftShape = semantics.tupleShapeOf(left);
  const rightShape = semantics.tupleShapeOf(right);
  if (!leftShape || !rightShape || leftShape.variable || rightShape.variable) return 0;
  if (leftShape.prefix.length !== rightShape.prefix.length) return 0;
  return (
    leftShape.prefix.findIndex(
      (element, at) => element === failure.left && rightShape.prefix[at] === failure.right,
    ) + 1
  );
}
