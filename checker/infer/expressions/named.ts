import type { NamedExpressionDefinition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { addBinding, expectedTypeOfBinding } from "../places/index.js";

export function inferNamed(cx: Inference, expr: ast.Named, expected: Type | undefined): Type {
  const definition = cx.index.definitionOf(expr);
  return definition ? cx.includeDefinition(definition) : cx.infer(expr.value, expected);
}

export function inferNamedDefinition(cx: Inference, definition: NamedExpressionDefinition): void {
  const { target, value } = definition.node;
  const type = cx.infer(value, expectedTypeOfBinding(definition));
  addBinding(cx, definition, cx.record(target, type), value);
}
