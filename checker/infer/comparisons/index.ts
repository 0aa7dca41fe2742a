import { Comparison } from "../../calls/comparison/index.js";
import { checkTruthiness } from "../../calls/operations/index.js";
import { settingsOf } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { ALWAYS_TRUTHY, UNKNOWN } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { reportUnsupportedComparison } from "./unsupported.js";

/** `a < b < c` is `a < b and b < c`, with `b` evaluated once. */
export function inferCompare(cx: Inference, expr: ast.Compare): Type {
  const { ops, comparators } = expr;
  cx.infer(expr.left);
  const results: Type[] = [];
  let isDecided = false;
  for (const [at, right] of comparators.entries()) {
    const left = at === 0 ? expr.left : comparators[at - 1];
    cx.infer(right);
    const result = inferPair(cx, left, ops[at], right);
    if (at === comparators.length - 1) {
      if (!isDecided) results.push(result);
      break;
    }
    const truthiness = checkTruthiness(cx, result, { start: left.start, end: right.end });
    if (isDecided || truthiness === "true") continue;
    isDecided = truthiness === "false";
    results.push(isDecided ? result : intersection([result], [ALWAYS_TRUTHY]));
  }
  return union(results);
}

function inferPair(cx: Inference, left: ast.Expr, op: ast.CompareOperator, right: ast.Expr): Type {
  const comparison = new Comparison(settingsOf(cx.file).analysis.strictEqualitySemantics, (type) =>
    checkTruthiness(cx, type, { start: left.start, end: right.end }),
  );
  const result = comparison.compare(cx.typeOf(left), op, cx.typeOf(right));
  if (result) return result;
  reportUnsupportedComparison(cx, left, right, comparison.failure!);
  return op === "in" || op === "not in" ? knownInstance("bool") : UNKNOWN;
}
