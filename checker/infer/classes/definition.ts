import type { ClassDefinition, Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { isFeatureDecorator } from "../../features/index.js";
import { asCallables } from "../../calls/index.js";
import { classCategory, isForm } from "../../members/index.js";
import { moduleOfFile } from "../../modules/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { isUnknown } from "../../types/atoms.js";
import { classOfDefinition, classOfInstance, isClassType, originOf } from "../../types/classes.js";
import { Mode } from "../../types/inference-context.js";

import type { ClassLiteral, Type } from "../../types/model.js";
import { recognizeSpecialForm } from "../../types/special-forms.js";
import { Inference } from "../context.js";
import { applyDecorator } from "../functions/index.js";
import { inferTypeParams } from "../generics/index.js";
import { addDeclaredBinding } from "../places/index.js";
import { inferDeferred } from "../regions.js";
import { type InferenceResult, RESULT_CYCLE } from "../result.js";

/** A region of its own, since applying a decorator asks what the class's decorators are. */
const inferDecorators: (definition: Definition) => InferenceResult = query(
  (definition: Definition) => {
    const cx = new Inference(definition.scope);
    for (const { expression } of (definition.node as ast.ClassDef).decorators) cx.infer(expression);
    return cx.result;
  },
  RESULT_CYCLE,
);

export function decoratorTypes(definition: Definition): readonly Type[] {
  const result = inferDecorators(definition);
  return (definition.node as ast.ClassDef).decorators.map(({ expression }) =>
    result.typeOf(expression),
  );
}

export function deferredType(definition: Definition, expr: ast.Expr): Type {
  return inferDeferred(definition).typeOf(expr);
}

const MARKING_DECORATORS = new Set([
  "typing.final",
  "typing.runtime_checkable",
  "typing.type_check_only",
  "typing.disjoint_base",
  "typing.no_type_check",
  "functools.total_ordering",
  "enum.unique",
]);

/** It leaves the class as it is, and the checker reads its effect from the decorator list. */
function onlyMarks(decorator: Type): boolean {
  if (decorator.kind === "function" && MARKING_DECORATORS.has(decorator.known ?? "")) return true;
  if (decorator.kind === "known-object" && decorator.object.form === "deprecated") return true;
  return isFeatureDecorator(decorator);
}

function standsFor(type: Type, cls: ClassLiteral): boolean {
  if (type.kind === "intersection") return type.positive.some((member) => standsFor(member, cls));
  const named = type.kind === "subclass-of" ? classOfInstance(type.instance) : type;
  return named !== undefined && isClassType(named) && originOf(named).origin === cls.origin;
}

/** An unannotated decorator most likely returns what it was given. */
function hasNoReturnAnnotation(decorator: Type): boolean {
  const signatures = asCallables(decorator)?.flatMap((callable) => callable.signatures) ?? [];
  return (
    decorator.kind !== "dynamic" &&
    signatures.length > 0 &&
    signatures.every(({ definition, parameters }) =>
      definition?.kind === "function"
        ? !definition.node.returns
        : decorator.kind === "callable" &&
          decorator.form === "function" &&
          parameters.every((each) => !each.annotated),
    )
  );
}

function decorate(cx: Inference, node: ast.Decorator, current: Type, cls: ClassLiteral): Type {
  const decorator = cx.typeOf(node.expression);
  const isIntact = standsFor(current, cls);
  if (isIntact && onlyMarks(decorator)) return current;
  const result = applyDecorator(cx, node, decorator, current);
  if (result.kind === "dynamic") return hasNoReturnAnnotation(decorator) ? current : result;
  if (result.kind === "subclass-of" && isUnknown(result.instance)) return current;
  if (!isIntact || !standsFor(result, cls)) return result;
  return result.kind === "intersection" && current.kind !== "intersection" ? result : current;
}

export function inferClassDefinition(cx: Inference, definition: ClassDefinition): void {
  const { node, file } = definition;
  const cls = classOfDefinition(definition);
  const isStandard = moduleOfFile(file)?.isStandardLibrary ?? false;
  const form =
    isStandard && definition.scope.kind === "module"
      ? recognizeSpecialForm(file.moduleName, cls.name)
      : undefined;
  let type: Type = form ?? cls;
  // The standard library's class decorators only mark, and its core classes are needed to infer them.
  if (node.decorators.length > 0 && !(isStandard && file.source.isStub)) {
    cx.include(inferDecorators(definition));
    for (const decorator of node.decorators.toReversed()) type = decorate(cx, decorator, type, cls);
  }
  if (node.arguments) cx.defer(definition);
  addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type);
}

/** The bases and keywords. They may mention the class, in a string or in a stub. */
export function inferClassDeferred(cx: Inference, definition: ClassDefinition): void {
  const { node } = definition;
  const scope = cx.index.typeParamsScopeOf(node) ?? definition.scope;
  const flags = cx.mode.flags | (cx.file.source.isStub ? Mode.Deferred : 0);
  cx.within({ scope, flags, binder: definition }, () => {
    for (const base of node.arguments?.args ?? []) {
      if (base.kind === "Starred") cx.record(base, cx.infer(base.value));
      else cx.infer(base);
    }
    for (const { name, value } of node.arguments?.keywords ?? []) {
      // The `extra_items` of a TypedDict is an annotation, which its schema evaluates.
      if (name?.text !== "extra_items" || !isTypedDictHeader(cx, node)) cx.infer(value);
    }
  });
}

function isTypedDictHeader(cx: Inference, node: ast.ClassDef): boolean {
  return (node.arguments?.args ?? []).some((base) => {
    const type = cx.typeOf(base);
    return isClassType(type)
      ? classCategory(originOf(type)) === "typed-dict"
      : isForm(type, "TypedDict");
  });
}

export function inferClassTypeParamsScope(cx: Inference, scope: Scope): void {
  const { typeParams } = scope.node as ast.ClassDef;
  if (typeParams) inferTypeParams(cx, typeParams);
}
