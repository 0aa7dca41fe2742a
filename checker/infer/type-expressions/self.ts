import type { Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { isSubclassOf } from "../../members/index.js";
import { query2 } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { classOfDefinition, identitySpecialized, instanceOf } from "../../types/classes.js";
import { Mode } from "../../types/inference-context.js";
import { knownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { selfTypeVar } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { isStaticMethod } from "../functions/decorators.js";
import { isValidated, Position, reportForm, thisPosition } from "./position.js";

/** `Self@binder`, where the binder is the class itself or one of its methods. */
export const selfOf: (owner: Definition, binder: Definition) => Type = query2(
  (owner: Definition, binder: Definition): Type =>
    selfTypeVar(owner, binder, instanceOf(identitySpecialized(classOfDefinition(owner)))),
  { initial: (owner, binder) => selfTypeVar(owner, binder, UNKNOWN) },
);

export function evaluateSelf(cx: Inference, expr: ast.Expr): Type {
  const { binder, flags } = cx.mode;
  let method = binder?.kind === "function" ? binder : undefined;
  let scope: Scope | undefined = cx.scope;
  for (; scope && scope.kind !== "class"; scope = scope.parent) {
    if (scope.kind === "function" && scope.definition?.kind === "function")
      method = scope.definition;
  }
  const reject = (message: string): Type => {
    reportForm(cx, expr, message);
    return UNKNOWN;
  };
  if (flags & Mode.InAliasValue && isValidated(cx))
    return reject("`Self` cannot be used in a type alias");
  const owner = scope?.definition;
  if (!owner) {
    return reject(
      `Variable of type \`<special-form 'typing.Self'>\` is not allowed in ${thisPosition(cx)}`,
    );
  }
  if (isValidated(cx)) {
    if (method && method.node.name.text !== "__new__" && isStaticMethod(method))
      return reject("`Self` cannot be used in a static method");
    const type = knownClass("type");
    if (type && isSubclassOf(classOfDefinition(owner), type))
      return reject("`Self` cannot be used in a metaclass");
    if (flags & Position.ForeignReceiver)
      reject("`Self` requires `self: Self` or `cls: type[Self]` for annotated receivers");
  }
  return selfOf(owner, method ?? owner);
}
