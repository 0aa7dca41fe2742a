import { assignedValue, type Definition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { Type } from "../../types/model.js";
import { updateTypeVar } from "../../types/typevars.js";
import { recursiveReference } from "../aliases/recursive.js";
import type { Inference } from "../context.js";
import { bindTypeVar } from "../generics/scoping.js";
import { bindingsOfUse, reachableDefinitions } from "../places/index.js";
import { isValidated, reportForm, thisPosition } from "./position.js";

/** The value of a name in a type expression. `P.args` and `P.kwargs` give the component itself. */
export function inferDottedName(cx: Inference, expr: ast.Name | ast.Attribute): Type {
  if (expr.kind === "Name") return isValidated(cx) ? inferName(cx, expr) : cx.infer(expr);
  const value = cx.infer(expr);
  const component = expr.attr.text;
  if (component !== "args" && component !== "kwargs") return value;
  const owner = asKnownObject(cx.typeOf(expr.value), "typevar");
  if (owner?.declaration.varKind !== "ParamSpec") return value;
  const variable = bindTypeVar(cx, owner.declaration);
  if (variable) return updateTypeVar(variable, { component });
  reportUnbound(cx, expr.value, owner.declaration.name);
  return UNKNOWN;
}

export function reportUnbound(cx: Inference, expr: ast.Expr, name: string): void {
  cx.report(
    "unbound-type-variable",
    expr,
    `Type variable \`${name}\` is not bound to any outer generic context`,
  );
}

function inferName(cx: Inference, name: ast.Name): Type {
  const recursive = recursiveReference(cx, name);
  if (recursive) return recursive;
  if (isHiddenByMember(cx, name))
    return cx.within({ scope: cx.scope.outer! }, () => cx.infer(name));
  const value = cx.infer(name);
  if (!isComputed(cx, name, value)) return value;
  reportForm(
    cx,
    name,
    `Variable \`${name.name}\` is not a type alias, and is not allowed in ${thisPosition(cx)}`,
  ).info("Its value is computed at runtime rather than written as a type expression");
  return UNKNOWN;
}

/** In `date: "date"`, the string means the class outside: a method or an attribute is never a type. */
function isHiddenByMember({ scope, mode }: Inference, { name }: ast.Name): boolean {
  if (scope.kind !== "class" || !(mode.flags & Mode.InStringAnnotation)) return false;
  const members = reachableDefinitions(scope, name);
  return (
    members.length > 0 && members.every((each) => each.kind === "function" || isAttribute(each))
  );
}

function isAttribute(definition: Definition): boolean {
  if (definition.kind !== "annotated-assignment") return false;
  const { annotation, value } = definition.statement;
  return !value || (annotation.kind !== "Name" && annotation.kind !== "Attribute");
}

/** A global such as `Number = int if fast else float` holds a class, but does not name a type. */
function isComputed(cx: Inference, name: ast.Name, value: Type): boolean {
  if (
    value.kind === "class"
      ? value.name === name.name
      : value.kind !== "union" && value.kind !== "dynamic"
  )
    return false;
  const [definition, other] = bindingsOfUse(cx, name);
  if (other || definition?.kind !== "assignment" || definition.scope.kind !== "module")
    return false;
  const written = assignedValue(definition);
  if (written?.kind === "Call") return value === ANY || written.func.kind === "Lambda";
  if (written?.kind === "Subscript")
    return written.value.kind === "List" || written.value.kind === "Tuple";
  return written?.kind === "IfExp" || written?.kind === "BoolOp";
}

/** `Alias: TypeAlias = list` means `list[Any]`, and so takes no arguments. */
export function isExplicitAlias(cx: Inference, expr: ast.Expr): boolean {
  if (expr.kind !== "Name") return false;
  const bindings = bindingsOfUse(cx, expr);
  return bindings.length > 0 && bindings.every((each) => each.kind === "annotated-assignment");
}
