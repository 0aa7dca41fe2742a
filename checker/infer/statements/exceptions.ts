import type { ExceptHandlerDefinition } from "../../binding/definition.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isAssignableTo, isSubtypeOf } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { knownClassOfInstance, knownInstance, noneType } from "../../types/known-classes.js";
import { instanceTypeOf, subclassOf } from "../../types/meta.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { elementsOf, homogeneousTuple } from "../../types/tuples.js";
import { typeVarDeclaration, updateTypeVar } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { addBinding } from "../places/index.js";

const MEANT_THE_ERROR = "Did you mean `NotImplementedError`?";
const CATCHABLE =
  "Can only catch a subclass of `BaseException` or tuple of `BaseException` subclasses";

function isNotImplemented(type: Type): boolean {
  return knownClassOfInstance(type) === "NotImplementedType";
}

function exceptionClasses(): Type {
  return subclassOf(knownInstance("BaseException"));
}

export function inferRaise(cx: Inference, { exception, cause }: ast.Raise): void {
  if (!exception) return;
  const raisable = union([exceptionClasses(), knownInstance("BaseException")]);
  const raised = cx.infer(exception);
  if (isNotImplemented(raised))
    cx.report("invalid-raise", exception, "Cannot raise `NotImplemented`")
      .label(MEANT_THE_ERROR)
      .info("Can only raise an instance or subclass of `BaseException`");
  else if (!isAssignableTo(raised, raisable))
    cx.report("invalid-raise", exception, `Cannot raise object of type \`${show(raised)}\``).label(
      "Not an instance or subclass of `BaseException`",
    );
  if (!cause) return;
  const type = cx.infer(cause);
  if (isAssignableTo(type, union([raisable, noneType()]))) return;
  const subject = isNotImplemented(type) ? "`NotImplemented`" : `object of type \`${show(type)}\``;
  const diagnostic = cx
    .report("invalid-raise", cause, `Cannot use ${subject} as an exception cause`)
    .info(
      "An exception cause must be an instance of `BaseException`, subclass of `BaseException`, or `None`",
    );
  if (isNotImplemented(type)) diagnostic.label(MEANT_THE_ERROR);
}

export function inferHandlerHead(cx: Inference, handler: ast.ExceptHandler): void {
  if (!cx.checkDefinitionAt(handler) && handler.type) inferCaught(cx, handler.type);
}

export function inferExceptDefinition(cx: Inference, definition: ExceptHandlerDefinition): void {
  const { type } = definition.node;
  let caught = type ? inferCaught(cx, type) : UNKNOWN;
  if (definition.isStar) {
    const isOrdinary = isSubtypeOf(caught, knownInstance("Exception"));
    caught = knownInstance(isOrdinary ? "ExceptionGroup" : "BaseExceptionGroup", [caught]);
  }
  addBinding(cx, definition, caught);
}

/** The instances that one class catches, or undefined if it is no exception class. */
function caughtByClass(type: Type): Type | undefined {
  if (!isAssignableTo(type, exceptionClasses())) return undefined;
  const instance = instanceTypeOf(type);
  if (!instance) return knownInstance("BaseException");
  return type.kind === "typevar" ? instanceVariableOf(type, instance) : instance;
}

/** The instances of the class that `T` stands for are a variable too: `T'instance`. */
function instanceVariableOf(variable: TypeVarType, upper: Type): Type {
  const name = `${variable.declaration.name}'instance`;
  const declaration = typeVarDeclaration({ ...variable.declaration, name, style: "synthetic" });
  return updateTypeVar(variable, { declaration, bounds: { upper, constraints: undefined } });
}

function caughtBy(type: Type): Type | undefined {
  const shape = semantics.tupleShapeOf(type);
  if (!shape && isAssignableTo(type, exceptionClasses())) return caughtByClass(type);
  const parts = shape
    ? elementsOf(shape).map(caughtByClass)
    : type.kind === "union" && type.members.map(caughtBy);
  if (parts) return parts.every((part) => part !== undefined) ? union(parts) : undefined;
  const catchable = union([exceptionClasses(), homogeneousTuple(exceptionClasses())]);
  return isAssignableTo(type, catchable) ? knownInstance("BaseException") : undefined;
}

function inferCaught(cx: Inference, expr: ast.Expr): Type {
  const written = cx.infer(expr);
  const type = resolveAlias(written);
  const caught = caughtBy(type);
  if (caught) return caught;
  const shape = semantics.tupleShapeOf(type);
  const report = (headline: string): Diagnostic =>
    cx.report("invalid-exception-caught", expr, headline).info(CATCHABLE);
  const hasType = `Object has type \`${show(written)}\``;
  if (!shape) {
    if (isNotImplemented(type))
      report("Cannot catch `NotImplemented` in an exception handler").label(MEANT_THE_ERROR);
    else report("Invalid object caught in an exception handler").label(hasType);
    return UNKNOWN;
  }
  const diagnostic = report("Invalid tuple caught in an exception handler");
  const elements = elementsOf(shape);
  if (expr.kind !== "Tuple" || expr.elements.length !== elements.length) diagnostic.label(hasType);
  else {
    diagnostic.concise(`Cannot catch object of type \`${show(type)}\` in an exception handler`);
    for (const [at, element] of elements.entries()) {
      if (caughtByClass(element)) continue;
      const span = cx.span(expr.elements[at]);
      diagnostic.secondary(span, `Invalid element of type \`${show(element)}\``);
      if (isNotImplemented(element)) diagnostic.secondary(span, MEANT_THE_ERROR);
    }
  }
  return union(elements.flatMap(membersOf).map((element) => caughtByClass(element) ?? UNKNOWN));
}
