import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { TupleShape, Type } from "../../types/model.js";
import {
  concatShapes,
  exactTupleOf,
  fixedShape,
  homogeneousShape,
  homogeneousTuple,
} from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { identityArgumentFor } from "../../types/generics.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import {
  Accept,
  argumentsOf,
  inferStray,
  isDottedName,
  isValidated,
  reportForm,
  reportGrammar,
  suchPositions,
} from "./position.js";

/** The elements that `*X` stands for, if `type` is what `*X` evaluates to. */
export function unpackedShapeOf(type: Type): TupleShape | undefined {
  const unpacked = asKnownObject(type, "unpacked");
  return unpacked && exactTupleOf(unpacked.type);
}

/** `*operand` or `Unpack[operand]`. */
export function evaluateUnpack(
  cx: Inference,
  expr: ast.Starred | ast.Subscript,
  operand: ast.Expr,
  accepted: number,
): Type {
  const spelling = expr.kind === "Starred" ? "`*`" : "`Unpack`";
  if (!(accepted & (Accept.Unpacked | Accept.UnpackedKeywords))) {
    inferStray(cx, operand);
    reportGrammar(cx, expr, `${spelling} is not allowed in ${suchPositions(cx)}`);
    return UNKNOWN;
  }
  const reported = cx.diagnostics.length;
  const written = evaluate(
    cx,
    operand,
    Accept.TypeVarTuple | Accept.Unpacked | Accept.UnpackedKeywords,
  );
  if (asKnownObject(written, "unpacked")) {
    reportGrammar(cx, operand, `${spelling} cannot be nested`);
    return accepted & Accept.Unpacked
      ? knownObject({ form: "unpacked", type: homogeneousTuple(UNKNOWN) })
      : written;
  }
  const type = resolveAlias(written);
  const wrap = (inner: Type): Type => knownObject({ form: "unpacked", type: inner });
  const isKeywords = accepted & Accept.UnpackedKeywords && expr.kind === "Subscript";
  if (isKeywords && (type.kind === "typed-dict" || !(accepted & Accept.Unpacked)))
    return wrap(type);
  if (type.kind === "typevar" && isTypeVarTuple(type)) return wrap(identityArgumentFor(type));
  if (exactTupleOf(type)) return wrap(type);
  if ((type.kind !== "dynamic" || type === ANY) && cx.diagnostics.length === reported)
    reportGrammar(cx, expr, `${spelling} can only unpack a tuple type or \`TypeVarTuple\``);
  return wrap(homogeneousTuple(UNKNOWN));
}

/** The elements of `tuple[...]`. */
export function evaluateTupleShape(cx: Inference, expr: ast.Subscript): TupleShape {
  const given = argumentsOf(expr);
  const misplaced = (why: string): void =>
    void reportForm(cx, expr, "Invalid `tuple` specialization").label(`\`...\` ${why}`);
  if (given.length === 2 && given[1].kind === "EllipsisLiteral") {
    const element = evaluate(cx, given[0], Accept.Unpacked);
    if (!unpackedShapeOf(element)) return homogeneousShape(element);
    misplaced("cannot be used after an unpacked element");
    return homogeneousShape(UNKNOWN);
  }
  const types = given.map((element) => {
    if (element.kind !== "EllipsisLiteral") return evaluate(cx, element, Accept.Unpacked);
    misplaced("can only be used as the second element in a two-element `tuple` specialization");
    return UNKNOWN;
  });
  // A TypeVarTuple that lacks its star has been reported; what was meant is of any length.
  given.forEach((element, at) => {
    if (
      types[at] === UNKNOWN &&
      isDottedName(element) &&
      isValidated(cx) &&
      asKnownObject(cx.speculate().infer(element), "typevar")?.declaration.varKind ===
        "TypeVarTuple"
    )
      types[at] = knownObject({ form: "unpacked", type: homogeneousTuple(UNKNOWN) });
  });
  const variadic = given.filter((_, at) => unpackedShapeOf(types[at])?.variable);
  for (const later of variadic.slice(1)) {
    reportForm(
      cx,
      expr,
      "Multiple unpacked variadic tuples are not allowed in a `tuple` specialization",
    )
      .secondary(cx.span(variadic[0]), "First unpacked variadic tuple")
      .secondary(cx.span(later), "Later unpacked variadic tuple");
  }
  return shapeOfElements(types);
}

/** The shape of a list of types, some of which may be unpacked. */
export function shapeOfElements(types: readonly Type[]): TupleShape {
  if (!types.some(unpackedShapeOf)) return fixedShape(types);
  return types.map((type) => unpackedShapeOf(type) ?? fixedShape([type])).reduce(concatShapes);
}
