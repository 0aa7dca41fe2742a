import { elementsAtLength, iterate } from "../../calls/operations/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { knownClass, knownInstance } from "../../types/known-classes.js";
import type { TupleShape, Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import {
  concatShapes,
  elementUnionOf,
  exactTupleOf,
  fixedShape,
  homogeneousShape,
  tupleOf,
} from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { membersOf } from "../../types/union.js";
import type { Inference } from "../context.js";
import { displayContexts, inferUnderBest } from "./contexts.js";

/** A longer display is a table of data. Keeping each row's literals apart would cost quadratic time. */
const MAX_PRECISE_ROWS = 64;

/** `t = (*t, *t)` doubles a tuple. Past this length, it is one of any length. */
const MAX_UNPACKED_LENGTH = 4096;

/** The type of an element of a display that is not promoted as a rule. */
export function coarsenInTable(
  type: Type,
  { elements }: ast.Tuple | ast.List,
  expected?: Type,
): Type {
  if (elements.length <= MAX_PRECISE_ROWS) return type;
  const promoted = promote(type);
  return !expected || isAssignableTo(promoted, expected) ? promoted : type;
}

interface TupleContext {
  readonly target: Type;
  /** What is expected of each element; for a starred one, of each of its elements. */
  readonly elements: readonly (Type | undefined)[];
}

function expectedElements(
  expr: ast.Tuple,
  shape: TupleShape,
): TupleContext["elements"] | undefined {
  const { elements } = expr;
  if (isTypeVarTuple(shape.variable)) return elements.map((_, at) => shape.prefix[at]);
  const firstStar = elements.findIndex(({ kind }) => kind === "Starred");
  if (firstStar < 0) return elementsAtLength(shape, elements.length);
  const any = elementUnionOf(shape);
  return elements.map((_, at) => (at < firstStar ? (shape.prefix[at] ?? any) : any));
}

export function tupleContexts(expr: ast.Tuple, expected: Type): TupleContext[] {
  const cls = knownClass("tuple");
  return membersOf(resolveAlias(expected)).flatMap((target) => {
    let shape = exactTupleOf(target);
    if (!shape && cls) {
      const element = displayContexts(cls, target)[0]?.elements[0];
      shape = element && homogeneousShape(element.type);
    }
    const elements = shape && expectedElements(expr, shape);
    return elements ? [{ target, elements }] : [];
  });
}

/** How many elements a display has, if none of them is unpacked. */
function displayLength(expr: ast.Expr): number | undefined {
  if (expr.kind === "Dict")
    return expr.items.every(({ key }) => key) ? expr.items.length : undefined;
  if (expr.kind !== "List" && expr.kind !== "Set") return undefined;
  return expr.elements.some(({ kind }) => kind === "Starred") ? undefined : expr.elements.length;
}

function inferSpread(cx: Inference, starred: ast.Starred, expected: Type | undefined): TupleShape {
  const { value } = starred;
  const { shape, element, report } = iterate(
    cx.infer(value, expected && knownInstance("Iterable", [expected])),
  );
  report?.(cx, value);
  cx.record(starred, element);
  const length = displayLength(value);
  return length === undefined ? shape : fixedShape(new Array<Type>(length).fill(element));
}

export function inferTuple(cx: Inference, expr: ast.Tuple, expected: Type | undefined): Type {
  return inferUnderBest(cx, expected ? tupleContexts(expr, expected) : [], (trial, context) => {
    let shape = fixedShape([]);
    let run: Type[] = [];
    for (const [at, element] of expr.elements.entries()) {
      const wanted = context?.elements[at];
      if (element.kind !== "Starred") {
        const type = trial.infer(element, wanted);
        run.push(coarsenInTable(type, expr, wanted));
      } else {
        shape = concatShapes(
          concatShapes(shape, fixedShape(run)),
          inferSpread(trial, element, wanted),
        );
        if (shape.prefix.length + shape.suffix.length > MAX_UNPACKED_LENGTH)
          shape = homogeneousShape(elementUnionOf(shape));
        run = [];
      }
    }
    return tupleOf(concatShapes(shape, fixedShape(run)));
  });
}
