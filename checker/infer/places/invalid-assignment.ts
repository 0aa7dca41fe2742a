import { type Definition, fullRange, targetRange } from "../../binding/definition.js";
import { addAssignabilityHints } from "../../calls/index.js";
import { type Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import { explainUnassignable } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { parenthesizedRange } from "../../syntax/parentheses.js";
import { originOf } from "../../types/classes.js";
import { showTogether } from "../../types/display.js";
import type { Type } from "../../types/model.js";
import { membersOf } from "../../types/union.js";
import type { Inference } from "../context.js";

export function writtenAnnotation(declaration: Definition): ast.Expr | undefined {
  if (declaration.kind === "annotated-assignment") return declaration.statement.annotation;
  return declaration.kind === "parameter" ? declaration.node.annotation : undefined;
}

export function describeVariadic(declaration: Definition, shown: string): string | undefined {
  const kind = declaration.kind === "parameter" ? declaration.node.parameterKind : undefined;
  if (kind !== "variadic" && kind !== "keyword-variadic") return undefined;
  const subject = kind === "variadic" ? "Variadic" : "Keyword-variadic";
  return `${subject} parameter annotation declares the type as \`${shown}\``;
}

export function valueOfAssignment(definition: Definition): ast.Expr | undefined {
  switch (definition.kind) {
    case "assignment":
    case "annotated-assignment":
      return definition.statement.value;
    case "named-expression":
      return definition.node.value;
    default:
      return undefined;
  }
}

export function reportInvalidAssignment(
  cx: Inference,
  definition: Definition,
  declarations: readonly Definition[],
  declared: Type,
  assigned: Type,
): void {
  const [shownValue, shownTarget] = showTogether([assigned, declared]);
  const headline = `Object of type \`${shownValue}\` is not assignable to \`${shownTarget}\``;
  const target = targetRange(definition);
  const value = valueOfAssignment(definition);
  const range = value ? parenthesizedRange(cx.file.source, value) : target;
  const diagnostic = cx.report("invalid-assignment", range, headline).concise(headline);
  if (value) diagnostic.label(`Incompatible value of type \`${shownValue}\``);
  else if (definition.kind === "augmented-assignment")
    diagnostic.label(`Augmented assignment produces a value of type \`${shownValue}\``);

  const annotation = declarations.length === 1 ? writtenAnnotation(declarations[0]) : undefined;
  if (annotation)
    diagnostic.secondary(
      cx.span(annotation),
      describeVariadic(declarations[0], shownTarget) ?? "Declared type",
    );
  else if (value) diagnostic.secondary(cx.span(target), `Declared type \`${shownTarget}\``);
  if (definition.node.kind !== "Attribute") explainShadowing(diagnostic, declared);
  if (definition.kind !== "augmented-assignment")
    explainUnassignable(diagnostic, assigned, declared);
  const numeric = membersOf(declared).find(isFromNumbers);
  addAssignabilityHints(diagnostic, assigned, numeric ?? declared);
}

function isFromNumbers(type: Type): boolean {
  return type.kind === "instance" && originOf(type.cls).file.moduleName === "numbers";
}

function explainShadowing(diagnostic: Diagnostic, declared: Type): void {
  if (declared.kind !== "class" && declared.kind !== "function") return;
  diagnostic.info(
    `Implicit shadowing of ${declared.kind} \`${declared.name}\`. Add an annotation to make it explicit if this is intentional`,
  );
}

export function reportFinalReassignment(
  cx: Inference,
  definition: Definition,
  declarations: readonly Definition[],
): void {
  const headline = `Reassignment of \`Final\` symbol \`${definition.place.name}\` is not allowed`;
  const diagnostic = cx.report("invalid-assignment", fullRange(definition), headline);
  diagnostic.label("Reassignment of `Final` symbol");
  const declaration = declarations.find(({ kind }) => kind === "annotated-assignment");
  const annotation = declaration && writtenAnnotation(declaration);
  if (!annotation) return;
  diagnostic
    .label("Symbol later reassigned here")
    .secondary(spanOf(declaration.file.source, annotation), "Symbol declared as `Final` here");
}
