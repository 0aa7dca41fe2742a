import type { Definition, FunctionDefinition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { Mode } from "../../types/inference-context.js";
import type { Type } from "../../types/model.js";
import { isSelf } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { inferDeferred } from "../regions.js";
import { evaluate } from "../type-expressions/evaluate.js";
import {
  Accept,
  hasDeferredAnnotations,
  isValidated,
  Position,
} from "../type-expressions/position.js";
import { receiverKindOf, uncheckedRangeOf } from "./decorators.js";

const ACCEPTED: Partial<Record<ast.ParameterKind, number>> = {
  variadic: Accept.Unpacked | Accept.ParamSpecComponent,
  "keyword-variadic": Accept.UnpackedKeywords | Accept.ParamSpecComponent,
};

/** Evaluates the annotations of a function's parameters and its return type. */
export function inferFunctionDeferred(cx: Inference, definition: FunctionDefinition): void {
  const { node } = definition;
  if (uncheckedRangeOf(definition)) return;
  const scope = cx.index.typeParamsScopeOf(node) ?? definition.scope;
  let flags = Mode.InTypeExpression | (hasDeferredAnnotations(cx) ? Mode.Deferred : 0);
  const annotate = (expr: ast.Expr, position: number, accepted?: number): Type => {
    cx.mode = { scope, flags: flags | position, binder: definition, enclosingString: undefined };
    return evaluate(cx, expr, accepted);
  };
  node.parameters.items.forEach(({ annotation, parameterKind }, at) => {
    if (!annotation) return;
    const type = annotate(annotation, Position.Parameter, ACCEPTED[parameterKind]);
    if (at === 0 && isValidated(cx) && isForeignReceiver(definition, type))
      flags |= Position.ForeignReceiver;
  });
  if (node.returns) annotate(node.returns, Position.Return);
}

/** `Self` stands for the receiver's type, which it cannot do if the receiver is declared otherwise. */
function isForeignReceiver(definition: FunctionDefinition, annotated: Type): boolean {
  const kind = receiverKindOf(definition);
  if (!kind || annotated.kind === "dynamic") return false;
  const type = resolveAlias(annotated);
  return !(kind === "instance"
    ? isSelf(type)
    : type.kind === "subclass-of" && isSelf(type.instance));
}

/** The return annotation as written: for a coroutine function, what awaiting it gives. */
export function declaredReturnType(definition: Definition): Type | undefined {
  const { returns } = definition.node as ast.FunctionDef;
  return returns && inferDeferred(definition).typeOf(returns);
}
