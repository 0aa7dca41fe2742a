import type { Definition, ParameterDefinition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import { query } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { subclassOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import { Inference } from "../context.js";
import { addBinding, addDeclaredBinding } from "../places/index.js";
import { inferDeferred, typeInDefinition } from "../regions.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";
import { selfOf } from "../type-expressions/self.js";
import { receiverKindOf } from "./decorators.js";
import { isKeywordsType } from "./signatures.js";

export function annotationOf({ node, owner, file }: ParameterDefinition): Type | undefined {
  return (
    node.annotation &&
    inferDeferred(semanticIndex(file).definitionOf(owner)).typeOf(node.annotation)
  );
}

/** The type that the parameter has inside the function. */
export function inferParameterDefinition(cx: Inference, definition: ParameterDefinition): void {
  const annotated = annotationOf(definition);
  const type = packed(definition, annotated ?? unannotatedType(cx, definition));
  if (annotated) addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type);
  else addBinding(cx, definition, type);
}

function unannotatedType(cx: Inference, definition: ParameterDefinition): Type {
  if (definition.node.default) return union([UNKNOWN, parameterDefault(definition)]);
  const method = cx.index.definitionOf(definition.owner);
  const kind = definition.index === 0 && receiverKindOf(method);
  if (!kind) return UNKNOWN;
  const self = selfOf(method.scope.definition!, method);
  return kind === "class" ? subclassOf(self) : self;
}

/** `*args` is a tuple of what it is annotated with, and `**kwargs` a dict. */
function packed({ node: { parameterKind }, file }: ParameterDefinition, type: Type): Type {
  if (parameterKind !== "variadic" && parameterKind !== "keyword-variadic") return type;
  const unpacked = asKnownObject(type, "unpacked")?.type;
  const component = type.kind === "typevar" ? type.component : undefined;
  if (parameterKind === "variadic")
    return component === "args" ? type : (unpacked ?? homogeneousTuple(component ? UNKNOWN : type));
  if (component === "kwargs") return type;
  if (unpacked && isKeywordsType(file, unpacked)) return unpacked;
  return knownInstance("dict", [knownInstance("str"), (component ?? unpacked) ? UNKNOWN : type]);
}

/** A default has a region of its own, so that a signature does not depend on it. */
export const inferDefault: (definition: ParameterDefinition) => InferenceResult = query(
  (definition: ParameterDefinition) => {
    const cx = new Inference(definition.scope.outer!);
    cx.withFlags(definition.file.source.isStub ? Mode.Deferred : 0, () =>
      cx.infer(definition.node.default!, annotationOf(definition)),
    );
    return cx.result;
  },
  RESULT_CYCLE,
);

export function parameterDefault(definition: Definition): Type {
  if (definition.kind === "parameter" && definition.node.default)
    return inferDefault(definition).typeOf(definition.node.default);
  const node = definition.kind === "lambda-parameter" ? definition.node.default : undefined;
  return node ? typeInDefinition(definition, node) : UNKNOWN;
}
