import type { Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { classOfDefinition } from "../../types/classes.js";
import type { GenericContext, TypeVarDeclaration, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { boundTypeVar } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { ownSignatureOf, writtenSignatureOf } from "../functions/signatures.js";
import { ownerOfTypeParameter } from "./type-parameters.js";

/** The variable that a declaration stands for here. Undefined if nothing binds it. */
export function bindTypeVar(
  cx: Inference,
  declaration: TypeVarDeclaration,
): TypeVarType | undefined {
  const { definition } = declaration;
  const { binder } = cx.mode;
  if (definition?.kind === "type-parameter") {
    const owner = ownerOfTypeParameter(definition);
    const isHidden =
      owner.kind === "class" && !binder && classesBetween(cx.scope, definition.scope) > 1;
    return isHidden ? undefined : boundTypeVar(declaration, owner);
  }
  return (
    enclosingVariable(cx.scope, declaration, binder?.kind === "function") ??
    (binder && boundTypeVar(declaration, binder))
  );
}

function classesBetween(inner: Scope, outer: Scope): number {
  let count = 0;
  for (let scope: Scope | undefined = inner; scope && scope !== outer; scope = scope.parent)
    if (scope.kind === "class") count++;
  return count;
}

/**
 * The variable as an enclosing function or class binds it. A class's variables do not reach into
 * the classes nested in it. A variable that belongs to a function's returned callable serves the
 * function's body, but not the signatures of functions defined there.
 */
export function enclosingVariable(
  innermost: Scope,
  declaration: TypeVarDeclaration,
  isForSignature = false,
): TypeVarType | undefined {
  let isInNestedClass = false;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    if (scope.kind === "class" ? isInNestedClass : scope.kind !== "function") continue;
    isInNestedClass ||= scope.kind === "class";
    const context = contextOfOwner(scope.definition!, isForSignature);
    const variable = context?.variables.find((each) => each.declaration === declaration);
    if (variable) return variable;
  }
  return undefined;
}

/** The variables that a class or function binds. */
export function contextOfOwner(owner: Definition, isPublic = false): GenericContext | undefined {
  if (owner.kind !== "function") return semantics.genericContextOf(classOfDefinition(owner));
  return (isPublic ? ownSignatureOf(owner) : writtenSignatureOf(owner)).context;
}
