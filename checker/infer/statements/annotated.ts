import type { AnnotatedAssignmentDefinition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { type Annotation, Qualifier } from "../../types/lookup.js";
import { inferExplicitAlias } from "../aliases/index.js";
import { checkDeclaredAttribute, isDeclarableAttribute } from "../attributes/index.js";
import type { Inference } from "../context.js";
import {
  addBinding,
  addDeclaration,
  addDeclaredBinding,
  expectedTypeOfBinding,
} from "../places/index.js";
import { checkQualifiers } from "../type-expressions/index.js";
import { AssignedValue } from "./assigned-value.js";
import { isOmittedValue, specialFormAt } from "./special-names.js";
import { inferTarget } from "./targets.js";

/** Only names, and attributes of a method's first parameter, can be declared. */
function isDeclarable(cx: Inference, target: ast.Expr): boolean {
  return target.kind === "Attribute" ? isDeclarableAttribute(cx, target) : target.kind === "Name";
}

function inferCheckedAnnotation(cx: Inference, statement: ast.AnnAssign): Annotation {
  const annotation = cx.inferAnnotation(statement.annotation);
  checkQualifiers(cx, statement, annotation);
  return annotation;
}

export function inferAnnAssign(cx: Inference, statement: ast.AnnAssign): void {
  const { target, value } = statement;
  if (isDeclarable(cx, target) && cx.checkDefinitionAt(target)) {
    if (target.kind === "Attribute") checkDeclaredAttribute(cx, target, statement);
    return;
  }
  inferCheckedAnnotation(cx, statement);
  if (target.kind === "Attribute" || target.kind === "Subscript") {
    const where =
      target.kind === "Attribute" ? "this attribute expression" : "subscripted expressions";
    cx.report(
      "invalid-type-form",
      statement.annotation,
      `Type annotations are not allowed on ${where}`,
    );
  }
  if (value && isOmittedValue(cx, value))
    inferTarget(cx, target, AssignedValue.ofType(cx, UNKNOWN));
  else if (value) inferTarget(cx, target, AssignedValue.ofExpression(cx, value));
  else if (target.kind === "Attribute" || target.kind === "Subscript") cx.infer(target.value);
  else if (target.kind !== "Name") cx.infer(target);
}

export function inferAnnotatedDefinition(
  cx: Inference,
  definition: AnnotatedAssignmentDefinition,
): void {
  const { statement, node: target } = definition;
  const { value } = statement;
  if (!isDeclarable(cx, target)) return inferUndeclarable(cx, definition);
  const annotation = inferCheckedAnnotation(cx, statement);
  const { type: declared, qualifiers } = annotation;
  if (declared.kind === "special-form" && declared.name === "TypeAlias")
    return inferExplicitAlias(cx, definition);

  const special = specialFormAt(cx, target);
  if (special) return addDeclaredBinding(cx, definition, { type: special, qualifiers }, special);
  if (!value && !cx.file.source.isStub) return addDeclaration(cx, definition, annotation);
  const isBare =
    declared === UNKNOWN && (qualifiers & (Qualifier.Final | Qualifier.ClassVar)) !== 0;
  const inferred = value && cx.infer(value, isBare ? undefined : declared);
  const type = !value || !inferred || isOmittedValue(cx, value) ? declared : inferred;
  addDeclaredBinding(cx, definition, annotation, cx.record(target, type), value);
}

/** The annotation is an error, so what remains is a plain assignment. */
function inferUndeclarable(cx: Inference, definition: AnnotatedAssignmentDefinition): void {
  const { value } = definition.statement;
  const expected = expectedTypeOfBinding(definition);
  const type = value && (isOmittedValue(cx, value) ? UNKNOWN : cx.infer(value, expected));
  addBinding(cx, definition, type ?? expected ?? UNKNOWN, value);
}
