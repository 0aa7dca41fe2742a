import type { Definition, FunctionDefinition } from "../../binding/definition.js";
import { transformParamsOf } from "../../features/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { functionType } from "../../types/callables.js";
import { Decorated, type Deprecation, type TransformParams } from "../../types/decorator-data.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { FunctionType, Type } from "../../types/model.js";
import { Inference } from "../context.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";

const MARKER_FUNCTIONS: Record<string, number | undefined> = {
  "typing.overload": Decorated.Overload,
  "typing.final": Decorated.Final,
  "typing.override": Decorated.Override,
  "typing.no_type_check": Decorated.NoTypeCheck,
  "typing.type_check_only": Decorated.TypeCheckOnly,
  "abc.abstractmethod": Decorated.Abstract,
};

/** The `Decorated` bits that a decorator sets. Such a decorator leaves the function as it is. */
export function markerOf(decorator: Type): number {
  if (decorator.kind === "function")
    return (decorator.known && MARKER_FUNCTIONS[decorator.known]) || 0;
  if (decorator.kind !== "class") return 0;
  if (decorator.known === "classmethod") return Decorated.ClassMethod;
  return decorator.known === "staticmethod" ? Decorated.StaticMethod : 0;
}

/** Whether the decorator only says something about the function, and so is never called. */
export function isMarker(decorator: Type): boolean {
  return (
    markerOf(decorator) !== 0 ||
    asKnownObject(decorator, "deprecated") !== undefined ||
    asKnownObject(decorator, "dataclass-transformer") !== undefined
  );
}

/** A region of their own lets annotations and overloads ask about decorators without applying them. */
export const inferDecorators: (definition: Definition) => InferenceResult = query(
  (definition: Definition) => {
    const cx = new Inference(definition.scope);
    cx.withFlags(definition.file.source.isStub ? Mode.Deferred : 0, () => {
      for (const { expression } of (definition.node as ast.FunctionDef).decorators)
        cx.infer(expression);
    });
    return cx.result;
  },
  RESULT_CYCLE,
);

export function decoratorTypeOf(definition: Definition, decorator: ast.Decorator): Type {
  return inferDecorators(definition).typeOf(decorator.expression);
}

/** Python makes these class or static methods without being asked. */
function implicitMarkers({ scope, node }: FunctionDefinition): number {
  if (scope.kind !== "class") return 0;
  const name = node.name.text;
  if (name === "__new__") return Decorated.StaticMethod;
  return name === "__init_subclass__" || name === "__class_getitem__" ? Decorated.ClassMethod : 0;
}

/** The function with what its marker decorators say, before any other decorator is applied. */
export const undecoratedFunction: (definition: FunctionDefinition) => FunctionType = query(
  (definition: FunctionDefinition): FunctionType => {
    let decorators = implicitMarkers(definition);
    let deprecation: Deprecation | undefined;
    let transform: TransformParams | undefined;
    for (const decorator of definition.node.decorators) {
      const type = decoratorTypeOf(definition, decorator);
      decorators |= markerOf(type);
      deprecation ??= asKnownObject(type, "deprecated")?.deprecation;
      if (type.kind === "known-object") transform ??= transformParamsOf(type);
    }
    return functionType(definition, { decorators, deprecation, transform });
  },
  { initial: (definition) => functionType(definition) },
);

export function isStaticMethod(definition: FunctionDefinition): boolean {
  return (undecoratedFunction(definition).decorators & Decorated.StaticMethod) !== 0;
}

/** What the first parameter of a method is given. Undefined for other functions. */
export function receiverKindOf(definition: FunctionDefinition): "instance" | "class" | undefined {
  if (definition.scope.kind !== "class") return undefined;
  const kind = definition.node.parameters.items[0]?.parameterKind;
  if (kind !== "positional-only" && kind !== "positional-or-keyword") return undefined;
  const { decorators, name } = undecoratedFunction(definition);
  if (decorators & Decorated.ClassMethod || name === "__new__") return "class";
  return decorators & Decorated.StaticMethod ? undefined : "instance";
}

/** From `@no_type_check` to the end of the function: no annotation counts there, and no error is reported. */
export function uncheckedRangeOf(definition: FunctionDefinition): TextRange | undefined {
  const { decorators, end } = definition.node;
  const marker = decorators.find(
    (each) => markerOf(decoratorTypeOf(definition, each)) & Decorated.NoTypeCheck,
  );
  return marker && { start: marker.end, end };
}
