import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isLocal } from "../../query/store.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { Mode } from "../../types/inference-context.js";
import type { Inference } from "../context.js";

/** This folder's bits of `InferenceMode.flags`. */
export const Position = {
  Parameter: Mode.FirstForTypeExpressions,
  Return: Mode.FirstForTypeExpressions << 1,
  /** A string annotation inside another. */
  NestedString: Mode.FirstForTypeExpressions << 2,
  /** The method's receiver is annotated with something other than `Self`. */
  ForeignReceiver: Mode.FirstForTypeExpressions << 3,
  /** Inside `Callable[...]` or the target of `cast`, where a type variable needs no binder. */
  FreeVariables: Mode.FirstForTypeExpressions << 4,
} as const;

/** Forms that are not types, but that the parent of an expression may accept in place of one. */
export const Accept = {
  /** `*X` and `Unpack[X]`, which evaluate to an `unpacked` object around a tuple type. */
  Unpacked: 1,
  /** `Unpack[TD]`, which evaluates to an `unpacked` object around the operand. */
  UnpackedKeywords: 2,
  ParamSpec: 4,
  /** Evaluates to a `parameters` callable. */
  Concatenate: 8,
  TypeVarTuple: 16,
  /** `P.args` and `P.kwargs`. */
  ParamSpecComponent: 32,
} as const;

function nounOf({ mode: { flags } }: Inference): string {
  if (flags & Position.Return) return "return type annotation";
  if (flags & Position.Parameter) return "parameter annotation";
  return flags & Mode.InAliasValue ? "type alias value" : "type expression";
}

/** "a parameter annotation". */
export function thisPosition(cx: Inference): string {
  return `a ${nounOf(cx)}`;
}

/** "parameter annotations". */
export function suchPositions(cx: Inference): string {
  return `${nounOf(cx)}s`;
}

export function reportForm(cx: Inference, range: TextRange, message: string): Diagnostic {
  return cx.report("invalid-type-form", range, message);
}

/** For syntax that the grammar of type expressions does not have. */
export function reportGrammar(cx: Inference, range: TextRange, message: string): Diagnostic {
  return reportForm(cx, range, message)
    .info("See the following page for a reference on valid type expressions:")
    .info(
      "https://typing.python.org/en/latest/spec/annotations.html#type-and-annotation-expressions",
    );
}

/** The standard library's stubs are taken to be valid, which spares much inference. */
export function isValidated(cx: Inference): boolean {
  return isLocal(cx.file);
}

/** Infers an expression that should have been a type, so that errors inside it are still found. */
export function inferStray(cx: Inference, expr: ast.Expr): void {
  if (!(cx.mode.flags & Mode.InStringAnnotation)) inferAsValue(cx, expr);
}

/** Infers a value that stands inside a type expression, such as the metadata of `Annotated`. */
export function inferAsValue(cx: Inference, expr: ast.Expr): ReturnType<Inference["infer"]> {
  const flags = cx.mode.flags & (Mode.Deferred | Mode.InStringAnnotation);
  return cx.within({ flags }, () => cx.infer(expr));
}

/** The arguments between the brackets. */
export function argumentsOf({ slice }: ast.Subscript): readonly ast.Expr[] {
  return slice.kind === "Tuple" ? slice.elements : [slice];
}

export function isDottedName(expr: ast.Expr): expr is ast.Name | ast.Attribute {
  while (expr.kind === "Attribute") expr = expr.value;
  return expr.kind === "Name";
}

/** Whether the annotations of this file are evaluated only on demand, if ever. */
export function hasDeferredAnnotations(cx: Inference): boolean {
  return cx.file.source.isStub || cx.index.hasFutureAnnotations || cx.file.pythonVersion >= 314;
}
