import type { NamedExpressionDefinition } from "../../binding/definition.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { addBinding, expectedTypeOfBinding } from "../places/index.js";

export function inferNamed(cx: Inference, expr: ast.Named, expected: Type | undefined): Type {
  const definition = cx.index.definitionOf(expr);
  if (definition) return cx.includeDefinition(definition);
  const type = cx.infer(expr.value, expected);
  return expr.target.kind === "Name" ? type : UNKNOWN;
}

export function inferNamedDefinition(cx: Inference, definition: NamedExpressionDefinition): void {
  const { target, value } = definition.node;
  const type = cx.infer(value, expectedTypeOfBinding(definition));
  addBinding(cx, definition, cx.record(target, type), value);
}
