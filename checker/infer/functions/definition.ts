import type { FunctionDefinition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { query } from "../../query/query.js";
import { isLocal } from "../../query/store.js";
import type * as ast from "../../syntax/ast.js";
import { updateFunction } from "../../types/callables.js";
import { Decorated } from "../../types/decorator-data.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { FunctionType, Type } from "../../types/model.js";
import { Inference } from "../context.js";
import { inferTypeParams } from "../generics/type-parameters.js";
import { addDeclaredBinding } from "../places/index.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";
import { isValidated } from "../type-expressions/position.js";
import { applyDecorator } from "./apply-decorator.js";
import {
  decoratorTypeOf,
  inferDecorators,
  isMarker,
  uncheckedRangeOf,
  undecoratedFunction,
} from "./decorators.js";
import { reportDynamicDecorator } from "./dynamic-decorator.js";
import { overloadsOf, previousOverload } from "./overloads.js";
import { ownSignatureOf } from "./signatures.js";

/** Binds the function. Its annotations are deferred, so that a signature costs nothing until used. */
export function inferFunctionDefinition(cx: Inference, definition: FunctionDefinition): void {
  cx.defer(definition);
  let type: Type = undecoratedFunction(definition);
  if (definition.node.decorators.length > 0) {
    cx.include(inferDecorators(definition));
    // Callers of an overloaded function see its overloads, whatever decorates each `def`.
    if (!isPartOfOverloads(definition)) type = applyDecorators(cx, definition, type, true);
  }
  if (
    type.kind === "function" &&
    type.definition === definition &&
    definition.scope.kind === "class"
  )
    type = withSharedMarkers(type);
  addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type);
}

/** If only some overloads are class or static methods, which is an error, callers see all as such. */
function withSharedMarkers(fn: FunctionType): FunctionType {
  if (!isLocal(fn)) return fn;
  const shared = Decorated.ClassMethod | Decorated.StaticMethod;
  const decorators = overloadsOf(fn).overloads.reduce(
    (bits, each) => bits | (each.decorators & shared),
    fn.decorators,
  );
  return decorators === fn.decorators ? fn : updateFunction(fn, { decorators });
}

export function isPartOfOverloads(definition: FunctionDefinition): boolean {
  return (
    (undecoratedFunction(definition).decorators & Decorated.Overload) !== 0 ||
    previousOverload(definition) !== undefined
  );
}

export function hasCalledDecorators(definition: FunctionDefinition): boolean {
  return definition.node.decorators.some((each) => !isMarker(decoratorTypeOf(definition, each)));
}

/** Its `binding` is what the decorators make of this one `def` of an overloaded function. */
export const inferDecoratedOverload: (definition: FunctionDefinition) => InferenceResult = query(
  (definition: FunctionDefinition) => {
    const cx = new Inference(definition.scope);
    const alone = updateFunction(undecoratedFunction(definition), {
      mappedSignatures: [ownSignatureOf(definition)],
    });
    cx.result.binding = applyDecorators(
      cx,
      definition,
      alone,
      (alone.decorators & Decorated.Overload) !== 0,
    );
    return cx.result;
  },
  RESULT_CYCLE,
);

function applyDecorators(
  cx: Inference,
  definition: FunctionDefinition,
  fn: Type,
  isPublic: boolean,
): Type {
  let type = fn;
  for (const decorator of definition.node.decorators.toReversed()) {
    const decoratorType = decoratorTypeOf(definition, decorator);
    const deprecation = asKnownObject(decoratorType, "deprecated")?.deprecation;
    if (deprecation && type.kind === "function") type = updateFunction(type, { deprecation });
    if (isMarker(decoratorType)) continue;
    const result = applyDecorator(cx, decorator, decoratorType, type);
    if (isPublic && isValidated(cx) && !uncheckedRangeOf(definition))
      reportDynamicDecorator(cx, definition, decorator, type, result);
    type = result;
  }
  return type;
}

/** The annotations, which are evaluated in this scope too, belong to the deferred part. */
export function inferFunctionTypeParamsScope(cx: Inference, scope: Scope): void {
  inferTypeParams(cx, (scope.node as ast.FunctionDef).typeParams);
}
