import type { Definition } from "../../binding/definition.js";
import { classOfMethod, enclosingScope, type Scope } from "../../binding/scope.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { spanOf } from "../../diagnostics/diagnostic.js";
import { classMemberOf, hasValueInBody, isClassObject } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { classOfInstance } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { instanceTypeOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { upperBoundOf } from "../../types/typevars.js";
import type { Inference } from "../context.js";

const INITIALIZERS = new Set(["__init__", "__post_init__"]);

/** The class body of which the target is `self.name` in an initializer, if it is. */
function initializedClassOf(cx: Inference, target: ast.Attribute): Scope | undefined {
  const { node } = cx.scope;
  if (node.kind !== "FunctionDef" || !INITIALIZERS.has(node.name.text)) return undefined;
  const isSelf =
    target.value.kind === "Name" && target.value.name === node.parameters.items[0]?.name.text;
  return isSelf ? classOfMethod(cx.scope) : undefined;
}

function isDataclassLike(receiver: Type): boolean {
  const instance = isClassObject(receiver) ? instanceTypeOf(receiver)! : receiver;
  const cls = classOfInstance(instance.kind === "typevar" ? upperBoundOf(instance) : instance);
  return cls !== undefined && classMemberOf(cls, "__dataclass_fields__").type?.kind === "instance";
}

function pointToDeclaration(
  diagnostic: Diagnostic,
  receiver: Type,
  declaration: Definition | undefined,
): void {
  if (declaration?.kind !== "annotated-assignment" || declaration.scope.kind !== "class") return;
  if (isClassObject(receiver)) return;
  const span = spanOf(declaration.file.source, declaration.statement.annotation);
  diagnostic.secondary(span, "Attribute declared as `Final` here");
}

/** Reports a write to a `Final` attribute, unless it initializes it. Returns whether it did. */
export function checkFinalWrite(
  cx: Inference,
  target: ast.Attribute,
  receiver: Type,
  declaration: Definition | undefined,
): boolean {
  const name = target.attr.text;
  const body = initializedClassOf(cx, target);
  const owner = declaration && enclosingScope(declaration.scope, "class");
  let diagnostic: Diagnostic;
  if (body && (!declaration || owner === body)) {
    if (!hasValueInBody(body, name)) return false;
    diagnostic = cx
      .report("invalid-assignment", target, "Invalid assignment to final attribute")
      .label(`\`${name}\` already has a value in the class body`);
  } else {
    const places =
      receiver.kind === "module"
        ? "their declaration"
        : isDataclassLike(receiver)
          ? "the class body, `__init__`, or `__post_init__` on dataclass-like classes"
          : "the class body or `__init__`";
    diagnostic = cx
      .report(
        "invalid-assignment",
        target,
        `Cannot assign to final attribute \`${name}\` on type \`${show(receiver)}\``,
      )
      .label(`\`Final\` attributes can only be assigned in ${places}`);
  }
  pointToDeclaration(diagnostic, receiver, declaration);
  return true;
}

export function reportFinalDeletion(
  cx: Inference,
  target: ast.Attribute,
  receiver: Type,
  declaration: Definition | undefined,
): void {
  const diagnostic = cx
    .report(
      "invalid-assignment",
      target,
      `Cannot delete final attribute \`${target.attr.text}\` on type \`${show(receiver)}\``,
    )
    .label("`Final` attributes cannot be deleted");
  pointToDeclaration(diagnostic, receiver, declaration);
}
