import type { AnnotatedAssignmentDefinition, Definition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { Type } from "../../types/model.js";
import { recognizeSpecialForm } from "../../types/special-forms.js";
import type { Inference } from "../context.js";
import { bindTypeVar } from "../generics/scoping.js";
import { addDeclaredBinding } from "../places/index.js";
import { typeFromValue } from "../type-expressions/names.js";
import { isValidated } from "../type-expressions/position.js";
import { checkAliasCycle } from "./cycles.js";

/** `Alias: TypeAlias = value` binds the value itself, which must also be valid as a type. */
export function inferExplicitAlias(cx: Inference, definition: AnnotatedAssignmentDefinition): void {
  const { value, annotation, target } = definition.statement;
  if (!value)
    cx.report(
      "invalid-type-form",
      annotation,
      "`TypeAlias` must be assigned a value in annotated assignments",
    );
  const flags = Mode.InAliasValue | (cx.file.source.isStub ? Mode.Deferred : 0);
  const form = isValidated(cx)
    ? undefined
    : recognizeSpecialForm(cx.file.moduleName, definition.place.name ?? "");
  const type =
    form ??
    (value ? cx.within({ flags, binder: definition }, () => inferAliasValue(cx, value)) : UNKNOWN);
  if (value && isValidated(cx)) checkAliasType(cx, definition, value, type);
  cx.record(target, type);
  addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type, value);
}

function inferAliasValue(cx: Inference, node: ast.Expr): Type {
  const reported = cx.diagnostics.length;
  if (node.kind === "StringLiteral") {
    const type = cx.inferTypeExpression(node);
    const isInvalid = cx.diagnostics.slice(reported).some(({ id }) => id === "invalid-type-form");
    return cx.record(node, isInvalid ? UNKNOWN : knownObject({ form: "string-annotation", type }));
  }
  const isSetOperation =
    (node.kind === "BinOp" && node.op === "&") || (node.kind === "UnaryOp" && node.op === "~");
  if (isSetOperation && cx.file.source.isStub)
    return cx.record(
      node,
      knownObject({ form: "subscripted", type: cx.inferTypeExpression(node) }),
    );
  const value = cx.infer(node);
  if (isValidated(cx) && !checkAsType(cx, node, reported) && cx.definition?.node.kind === "Name")
    return UNKNOWN;
  const declaration = asKnownObject(value, "typevar")?.declaration;
  return declaration
    ? knownObject({ form: "typevar", declaration, variable: bindTypeVar(cx, declaration) })
    : value;
}

/** Adds the errors that only reading the value as a type finds. False if it spells no type at all. */
function checkAsType(cx: Inference, node: ast.Expr, reported: number): boolean {
  const trial = cx.speculate();
  const type = trial.inferTypeExpression(node);
  const known = cx.diagnostics.slice(reported);
  const fresh = trial.diagnostics.filter(
    ({ id, span }) =>
      id === "missing-type-argument" ||
      ((id === "invalid-type-form" || id === "unsupported-operator") &&
        !known.some((other) => other.id === id && other.span.start === span.start)),
  );
  cx.result.diagnostics.push(...fresh);
  return type !== UNKNOWN || fresh.length === 0;
}

function checkAliasType(cx: Inference, definition: Definition, node: ast.Expr, value: Type): void {
  const type = typeFromValue(value) ?? UNKNOWN;
  checkAliasCycle(cx, definition, node, type);
  const outer = collectTypeVars(type).find(({ binder }) => binder?.kind === "class");
  if (outer && definition.scope.kind === "class") {
    cx.report(
      "invalid-type-form",
      node,
      `Type alias cannot use type variable \`${outer.declaration.name}\`, which its enclosing class binds`,
    );
  }
}
