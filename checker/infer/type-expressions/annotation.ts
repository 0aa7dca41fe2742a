import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { type Annotation, Qualifier } from "../../types/lookup.js";
import { someType } from "../../types/mapper.js";
import { Holds, type Type } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import { isSelf } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { qualifiedName } from "./bare-forms.js";
import { evaluate } from "./evaluate.js";
import { inferDottedName } from "./named-values.js";
import { typeFromName } from "./names.js";
import {
  argumentsOf,
  hasDeferredAnnotations,
  inferStray,
  isDottedName,
  reportForm,
} from "./position.js";
import { evaluateAnnotated } from "./special-forms.js";
import { withinString } from "./strings.js";
import { evaluateSubscript } from "./subscripts.js";

export const QUALIFIER_NAMES = [
  "ClassVar",
  "Final",
  "InitVar",
  "Required",
  "NotRequired",
  "ReadOnly",
] as const;
type QualifierName = (typeof QUALIFIER_NAMES)[number];

const UNKNOWN_ANNOTATION: Annotation = { type: UNKNOWN, qualifiers: 0 };

/** A type expression that may be wrapped in qualifiers. */
export function inferAnnotation(cx: Inference, expr: ast.Expr): Annotation {
  const flags = Mode.InTypeExpression | (hasDeferredAnnotations(cx) ? Mode.Deferred : 0);
  return cx.withFlags(flags, () => evaluateAnnotation(cx, expr, true));
}

function qualifierOf(value: Type): QualifierName | undefined {
  if (value.kind === "class") return value.known === "InitVar" ? "InitVar" : undefined;
  return value.kind === "special-form"
    ? QUALIFIER_NAMES.find((name) => name === value.name)
    : undefined;
}

function evaluateAnnotation(cx: Inference, expr: ast.Expr, isWhole = false): Annotation {
  const annotation = evaluateNode(cx, expr, isWhole);
  cx.record(expr, annotation.type);
  return annotation;
}

function evaluateNode(cx: Inference, expr: ast.Expr, isWhole: boolean): Annotation {
  if (expr.kind === "StringLiteral") {
    const inner = withinString(cx, expr, (parsed) => evaluateAnnotation(cx, parsed, isWhole));
    return inner ?? UNKNOWN_ANNOTATION;
  }
  if (isDottedName(expr) && expr.ctx !== "invalid") {
    const value = inferDottedName(cx, expr);
    if (isWhole && value === specialForm("TypeAlias")) return { type: value, qualifiers: 0 };
    const name = qualifierOf(value);
    if (!name) return { type: typeFromName(cx, expr, value), qualifiers: 0 };
    if (name !== "Final" && name !== "ClassVar")
      reportForm(cx, expr, `\`${name}\` may not be used without a type argument`);
    return { type: UNKNOWN, qualifiers: Qualifier[name] };
  }
  if (expr.kind !== "Subscript" || !isDottedName(expr.value))
    return { type: evaluate(cx, expr), qualifiers: 0 };
  const value = inferDottedName(cx, expr.value);
  if (value === specialForm("Annotated")) {
    const inner = evaluateAnnotated(cx, expr, (first) => evaluateAnnotation(cx, first));
    return inner ?? UNKNOWN_ANNOTATION;
  }
  const name = qualifierOf(value);
  return name
    ? evaluateQualifier(cx, expr, name)
    : { type: evaluateSubscript(cx, expr, value), qualifiers: 0 };
}

function evaluateQualifier(cx: Inference, expr: ast.Subscript, name: QualifierName): Annotation {
  const given = argumentsOf(expr);
  if (given.length !== 1) {
    inferStray(cx, expr.slice);
    reportForm(
      cx,
      expr,
      `Type qualifier \`${qualifiedName(name)}\` expected exactly 1 argument, got ${given.length}`,
    );
    return UNKNOWN_ANNOTATION;
  }
  const { type, qualifiers } = evaluateAnnotation(cx, given[0]);
  const requiredness = Qualifier.Required | Qualifier.NotRequired;
  if (Qualifier[name] & requiredness && qualifiers & requiredness)
    reportForm(
      cx,
      expr,
      `\`typing.${name}\` cannot be nested inside \`Required\` or \`NotRequired\``,
    );
  const isVariable = (part: Type): boolean => part.kind === "typevar" && !isSelf(part);
  if (name === "ClassVar" && someType(type, isVariable, Holds.TypeVar))
    reportForm(cx, expr, "`ClassVar` cannot contain type variables");
  return { type, qualifiers: qualifiers | Qualifier[name] };
}
