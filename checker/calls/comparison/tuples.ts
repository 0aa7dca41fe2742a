import { originOf } from "../../types/classes.js";
import { knownInstance } from "../../types/known-classes.js";
import { boolLiteral } from "../../types/literals.js";
import type { TupleShape, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { exactTupleOf, variableElementOf } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import type { Comparison } from "./comparison.js";
import { definerOf } from "./equality-semantics.js";
import { applyOperator, RICH_METHODS, type RichOperator } from "./operators.js";

/** The elements of a tuple whose class leaves the operator, or the named method, to `tuple`. */
export function builtinShapeOf(type: Type, op: RichOperator | "in"): TupleShape | undefined {
  if (type.kind !== "instance") return undefined;
  const exact = exactTupleOf(type);
  if (exact) return exact;
  const shape = semantics.tupleShapeOf(type);
  const cls = originOf(type.cls);
  if (!shape || cls.known === "_version_info") return shape;
  const method = op === "in" ? "__contains__" : RICH_METHODS[op];
  return definerOf(cls, method)?.known === "tuple" ? shape : undefined;
}

/** Tuples compare by their first pair of elements that differ, or else by length. */
export function compareTuples(
  comparison: Comparison,
  left: TupleShape,
  op: RichOperator,
  right: TupleShape,
): Type | undefined {
  const isEquality = op === "==" || op === "!=";
  if (left.variable || right.variable) {
    const isSupported = isEquality || mayOrderVariableTuples(comparison, left, op, right);
    return isSupported ? knownInstance("bool") : undefined;
  }
  const results: Type[] = [];
  const length = Math.min(left.prefix.length, right.prefix.length);
  for (let at = 0; at < length; at++) {
    const equality = comparison.compare(left.prefix[at], "==", right.prefix[at]);
    const equal = equality ? comparison.toBool(equality) : "ambiguous";
    if (equal === "true") continue;
    const result = isEquality
      ? boolLiteral(op === "!=")
      : comparison.compare(left.prefix[at], op, right.prefix[at]);
    if (!result) return undefined;
    results.push(result);
    if (equal === "false") return union(results);
  }
  results.push(boolLiteral(applyOperator(left.prefix.length, op, right.prefix.length)));
  return union(results);
}

/** The types that may stand at an index. */
function elementsAt(shape: TupleShape, at: number): readonly Type[] {
  if (at < shape.prefix.length) return [shape.prefix[at]];
  const variable = variableElementOf(shape);
  return variable ? [variable, ...shape.suffix.slice(0, at - shape.prefix.length + 1)] : [];
}

/** Every pair of elements that might meet must support the operator. */
function mayOrderVariableTuples(
  comparison: Comparison,
  left: TupleShape,
  op: RichOperator,
  right: TupleShape,
): boolean {
  const last = Math.max(
    ...[left, right].map(({ prefix, suffix }) => prefix.length + suffix.length),
  );
  for (let at = 0; at <= last; at++) {
    for (const leftElement of elementsAt(left, at))
      for (const rightElement of elementsAt(right, at))
        if (!comparison.compare(leftElement, op, rightElement)) return false;
  }
  return true;
}
