import {
  type Definition,
  isDeclaration,
  type StandaloneExpression,
} from "../binding/definition.js";
import type { Scope } from "../binding/scope.js";
import { query, query2 } from "../query/query.js";
import type { Expr } from "../syntax/ast.js";
import { UNKNOWN } from "../types/atoms.js";
import { functionType } from "../types/callables.js";
import { classOfDefinition } from "../types/classes.js";
import type { Annotation } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { Inference } from "./context.js";
import { inferDeferredPart, inferDefinitionPart } from "./definition.js";
import { divergentResult, type InferenceResult, RESULT_CYCLE } from "./result.js";
import { inferScopeBody } from "./statement.js";

/** A class or function that is met again during its own definition is already known to be itself. */
function initialDefinitionResult(definition: Definition): InferenceResult {
  const result = divergentResult();
  const isPlainFunction = definition.kind === "function" && definition.node.decorators.length === 0;
  if (definition.kind === "class" || isPlainFunction) {
    result.binding = isPlainFunction ? functionType(definition) : classOfDefinition(definition);
    result.declaration = { type: result.binding, qualifiers: 0 };
  }
  return result;
}

export const inferDefinition: (definition: Definition) => InferenceResult = query(
  (definition: Definition) => {
    const cx = new Inference(definition.scope, definition);
    inferDefinitionPart(cx, definition);
    return cx.result;
  },
  { ...RESULT_CYCLE, initial: initialDefinitionResult },
);

/** The parts of a definition that may refer to later ones, or to the definition itself. */
export const inferDeferred: (definition: Definition) => InferenceResult = query(
  (definition: Definition) => {
    const cx = new Inference(definition.scope, definition);
    inferDeferredPart(cx, definition);
    return cx.result;
  },
  RESULT_CYCLE,
);

export const inferStandalone: (
  expression: StandaloneExpression,
  expected?: Type,
) => InferenceResult = query2((expression: StandaloneExpression, expected: Type | undefined) => {
  const cx = new Inference(expression.scope);
  cx.inferHere(expression.node, expected);
  return cx.result;
}, RESULT_CYCLE);

/** Lambdas and comprehensions have no region of their own: the expression that holds them infers them. */
export const inferScope: (scope: Scope) => InferenceResult = query((scope: Scope) => {
  const cx = new Inference(scope);
  inferScopeBody(cx, scope);
  return cx.result;
}, RESULT_CYCLE);

export function bindingType(definition: Definition): Type {
  const result = inferDefinition(definition);
  return result.binding ?? result.fallback ?? UNKNOWN;
}

export function declaredType(definition: Definition): Annotation | undefined {
  if (!isDeclaration(definition)) return undefined;
  const result = inferDefinition(definition);
  return result.declaration ?? (result.fallback && { type: result.fallback, qualifiers: 0 });
}

export function standaloneType(expression: StandaloneExpression): Type {
  return inferStandalone(expression).typeOf(expression.node);
}

export function typeInDefinition(definition: Definition, expr: Expr): Type {
  const result = inferDefinition(definition);
  const type = result.types.get(expr);
  if (type) return type;
  return result.deferred.includes(definition)
    ? inferDeferred(definition).typeOf(expr)
    : result.typeOf(expr);
}
