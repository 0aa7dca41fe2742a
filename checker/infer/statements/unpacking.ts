import type { StandaloneExpression, Unpack } from "../../binding/definition.js";
import {
  elementsAtLength,
  enterContext,
  iterate,
  splitShape,
} from "../../calls/operations/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { knownInstance } from "../../types/known-classes.js";
import type { TupleShape, Type } from "../../types/model.js";
import { minimumLengthOf } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { Inference } from "../context.js";
import { coarsenInTable } from "../expressions/tuples.js";
import { inferStandalone, standaloneType } from "../regions.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";

type Targets = ast.Tuple | ast.List;

function hasStarred({ elements }: Targets): boolean {
  return elements.some(({ kind }) => kind === "Starred");
}

/** A tuple or list with nothing starred in it. */
function isSequence(expr: ast.Expr): expr is Targets {
  return (expr.kind === "Tuple" || expr.kind === "List") && !hasStarred(expr);
}

/** What a `for` or `with` takes from its expression, or an assignment from its value. */
export function sourceTypeOf(
  value: StandaloneExpression,
  source: Unpack["source"],
  isAsync: boolean,
): Type {
  const result = inferStandalone(value);
  const { node } = value;
  const type = result.typeOf(node);
  if (source === "assign")
    return node.kind === "EllipsisLiteral" && value.file.source.isStub ? UNKNOWN : type;
  if (source === "enter") return enterContext(type, isAsync).type;
  // Nothing else can see a list that is made to be iterated, so its elements need no widening.
  if (node.kind === "List" && !isAsync && node.elements.length > 0 && !hasStarred(node))
    return union(node.elements.map((element) => coarsenInTable(result.typeOf(element), node)));
  return iterate(type, isAsync).element;
}

/** The type of each target in an unpacking. */
export const inferUnpack: (unpack: Unpack) => InferenceResult = query((unpack: Unpack) => {
  const cx = new Inference(unpack.scope);
  const { target, value, source, isAsync } = unpack;
  const { node } = value;
  // `a, b = b, a + 1` pairs off. Going through the tuple would make a loop's types look recursive.
  const pair = (part: ast.Expr, given: ast.Expr): void => {
    if (isSequence(part) && isSequence(given) && part.elements.length === given.elements.length)
      part.elements.forEach((element, at) => pair(element, given.elements[at]));
    else spread(cx, part, inferStandalone(value).typeOf(given), node);
  };
  if (source === "assign" && isSequence(node)) pair(target, node);
  else if (source === "iterate")
    spread(cx, target, iterate(standaloneType(value), isAsync).element, node);
  else spread(cx, target, sourceTypeOf(value, source, isAsync), node);
  return cx.result;
}, RESULT_CYCLE);

function spread(cx: Inference, target: ast.Expr, type: Type, value: ast.Expr): void {
  cx.record(target, type);
  if (target.kind === "Starred") return spread(cx, target.value, type, value);
  if (target.kind !== "Tuple" && target.kind !== "List") return;
  const resolved = resolveAlias(type);
  const rows = (resolved.kind === "never" ? [resolved] : membersOf(resolved)).map((member) => {
    const { shape, report } = iterate(member);
    report?.(cx, value);
    return matchTargets(target, shape) ?? reportLength(cx, target, shape, value);
  });
  for (const [at, element] of target.elements.entries())
    spread(cx, element, union(rows.map((row) => row[at])), value);
}

function matchTargets({ elements }: Targets, shape: TupleShape): readonly Type[] | undefined {
  const star = elements.findIndex(({ kind }) => kind === "Starred");
  if (star < 0) return elementsAtLength(shape, elements.length);
  const parts = splitShape(shape, star, elements.length - star - 1);
  return parts && [...parts.prefix, knownInstance("list", [union(parts.middle)]), ...parts.suffix];
}

function reportLength(cx: Inference, target: Targets, shape: TupleShape, value: ast.Expr): Type[] {
  const isOpen = hasStarred(target);
  const wanted = target.elements.length - Number(isOpen);
  const given = minimumLengthOf(shape);
  cx.report(
    "invalid-assignment",
    target,
    given > wanted ? "Too many values to unpack" : "Not enough values to unpack",
  )
    .label(`Expected ${isOpen ? "at least " : ""}${wanted}`)
    .secondary(cx.span(value), `Got ${shape.variable ? "at least " : ""}${given}`);
  return target.elements.map(({ kind }) =>
    kind === "Starred" ? knownInstance("list", [UNKNOWN]) : UNKNOWN,
  );
}
