import type { Definition, TypeAliasDefinition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import type * as ast from "../../syntax/ast.js";
import { aliasType } from "../../types/aliases.js";
import { DIVERGENT } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { knownObject } from "../../types/known-objects.js";
import type { GenericContext, Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { checkVariadicParameters } from "../generics/bracket-checks.js";
import { inferTypeParams, typeParamsContext } from "../generics/type-parameters.js";
import { addDeclaredBinding } from "../places/index.js";
import { inferDeferred, inferScope } from "../regions.js";
import { aliasCallContext, aliasCallParts } from "./alias-call.js";
import { checkAliasCycle } from "./cycles.js";
import { implicitAliasContext, implicitAliasValue, isImplicitAlias } from "./recursive.js";

export function inferTypeAliasDefinition(cx: Inference, definition: TypeAliasDefinition): void {
  const { name } = definition.node;
  const type = knownObject({ form: "alias", type: aliasType(name.name, definition) });
  cx.record(name, type);
  checkVariadicParameters(cx, definition.node);
  addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type);
}

/** The scope of a `type` statement's parameters, or that of its value. */
export function inferTypeAliasScope(cx: Inference, scope: Scope): void {
  const node = scope.node as ast.TypeAlias;
  if (scope.kind === "type-params") return inferTypeParams(cx, node.typeParams);
  const value = cx.withFlags(Mode.InAliasValue, () => cx.inferTypeExpression(node.value));
  checkAliasCycle(cx, cx.index.definitionOf(node), node, value);
}

export function aliasContext(alias: Definition): GenericContext | undefined {
  if (alias.kind === "type-alias") return typeParamsContext(alias);
  return isImplicitAlias(alias) ? implicitAliasContext(alias) : aliasCallContext(alias);
}

export function aliasValue(alias: Definition): Type {
  if (alias.kind === "type-alias")
    return inferScope(semanticIndex(alias.file).scopeOfNode(alias.node)).typeOf(alias.node.value);
  if (isImplicitAlias(alias)) return implicitAliasValue(alias);
  const value = aliasCallParts(alias)?.value;
  return value ? inferDeferred(alias).typeOf(value) : DIVERGENT;
}
