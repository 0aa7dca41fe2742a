import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { filterUnion, membersOf, union } from "../../types/union.js";
import { typeForm } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { inferTypeExpression } from "./evaluate.js";
import { inferStray, isDottedName, Position, reportForm } from "./position.js";

function isTypeForm(type: Type): boolean {
  return type.kind === "type-form";
}

/** A value that already is a type form, or a class, and so needs no reading as a type expression. */
function isRuntimeForm(type: Type): boolean {
  const isForm = (member: Type): boolean =>
    member.kind === "intersection"
      ? member.positive.some(isForm)
      : member.kind === "type-form" ||
        member.kind === "subclass-of" ||
        member.kind === "dynamic" ||
        member.kind === "typevar" ||
        knownClassOfInstance(member) === "type";
  return type.kind === "never" || membersOf(resolveAlias(type)).some(isForm);
}

/** Where a `TypeForm` is expected, an expression may be a type expression. */
export function inferTypeFormValue(
  cx: Inference,
  expr: ast.Expr,
  expected: Type,
): Type | undefined {
  const target = resolveAlias(expected);
  if (target.kind === "union" ? !target.members.some(isTypeForm) : !isTypeForm(target))
    return undefined;
  // These hand their expected type on to their operands.
  if (
    expr.kind === "IfExp" ||
    expr.kind === "BoolOp" ||
    expr.kind === "Named" ||
    expr.kind === "Await"
  )
    return undefined;
  const others = filterUnion(target, (member) => !isTypeForm(member));
  const plain = cx.speculate();
  const value = plain.inferHere(expr, others.kind === "never" ? undefined : others);
  if (others.kind !== "never" && isAssignableTo(value, others)) return commit(plain, value);
  const typed = cx.speculate();
  const spelled = typed.within({ flags: cx.mode.flags & Mode.Deferred }, () =>
    inferTypeExpression(typed, expr),
  );
  const isValid = !typed.diagnostics.some(({ id }) => id === "invalid-type-form");
  if (isValid && (value.kind !== "dynamic" || !isDottedName(expr)))
    return commit(typed, typeForm(spelled));
  if (isRuntimeForm(value) && (value.kind !== "dynamic" || expr.kind !== "Subscript" || isValid))
    return commit(plain, value);
  // A call may yet return a type form, once it knows that one is expected.
  if (expr.kind === "Call" && value.kind !== "instance") return undefined;
  return commit(typed, typeForm(spelled));
}

/** The type that `cast` or `assert_type` is given: a type expression, or a value that holds a class or a type form. */
export function inferTypeArgument(cx: Inference, expr: ast.Expr): Type {
  const typed = cx.speculate();
  const spelled = typed.withFlags(Position.FreeVariables, () => inferTypeExpression(typed, expr));
  if (spelled !== UNKNOWN || typed.diagnostics.length === 0) return commit(typed, spelled);
  const plain = cx.speculate();
  const held = membersOf(resolveAlias(plain.infer(expr))).map((member) =>
    member.kind === "type-form"
      ? member.argument
      : member.kind === "subclass-of"
        ? member.instance
        : undefined,
  );
  return held.length > 0 && held.every((each) => each !== undefined)
    ? commit(plain, union(held))
    : commit(typed, spelled);
}

function commit(trial: Inference, type: Type): Type {
  trial.commit();
  return type;
}

/** `TypeForm(int)`. */
export function inferTypeFormCall(cx: Inference, call: ast.Call): Type {
  const { args, keywords } = call.arguments;
  if (args.length === 1 && keywords.length === 0 && args[0].kind !== "Starred")
    return typeForm(inferTypeExpression(cx, args[0]));
  for (const node of [...args, ...keywords.map(({ value }) => value)]) inferStray(cx, node);
  reportForm(cx, call, "`TypeForm()` expects exactly one positional-only type-expression argument");
  return UNKNOWN;
}
