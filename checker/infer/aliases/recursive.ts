import { assignedValue, type Definition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { parseStringAnnotation } from "../../syntax/parser.js";
import { walk } from "../../syntax/walk.js";
import { aliasType } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { genericContext } from "../../types/generics.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { GenericContext, Type } from "../../types/model.js";
import { boundTypeVar } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { reachableDefinitions } from "../places/index.js";
import { bindingType } from "../regions.js";
import { typeFromValue } from "../type-expressions/names.js";
import { isValidated } from "../type-expressions/position.js";

/*
 * `Tree = list["Tree"]` has no finite expansion. The name inside the value therefore becomes a
 * lazy alias, as if it came from a `type` statement. Which names do is decided from syntax alone,
 * because asking for their types is the very cycle to avoid.
 */

/** The value of a definition that has the shape of an alias. */
function aliasValueNode(definition: Definition): ast.Expr | undefined {
  const value = assignedValue(definition);
  const isShaped =
    value?.kind === "Subscript" ||
    value?.kind === "BinOp" ||
    (definition.kind === "annotated-assignment" &&
      (value?.kind === "StringLiteral" || value?.kind === "Name"));
  return isShaped && definition.node.kind === "Name" ? value : undefined;
}

/** The one definition of a name, in the nearest scope that has any. */
function soleDefinition(innermost: Scope, name: string): Definition | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const definitions = reachableDefinitions(scope, name);
    if (definitions.length > 0) return definitions.length === 1 ? definitions[0] : undefined;
  }
  return undefined;
}

/** The definitions that an alias's value names, inside strings too, in source order. */
const mentionsOf: (definition: Definition) => readonly Definition[] = query(
  (definition: Definition): readonly Definition[] => {
    const mentions = new Set<Definition>();
    const visit = (node: ast.Node): void => {
      const named = node.kind === "Name" ? soleDefinition(definition.scope, node.name) : undefined;
      if (named) mentions.add(named);
      if (node.kind !== "StringLiteral" || node.parts.length > 1) return;
      const quotes = (node.end - node.start - node.value.length) / 2;
      if (quotes !== 1 && quotes !== 3) return;
      const parsed = parseStringAnnotation(definition.file.source, {
        start: node.start + quotes,
        end: node.end - quotes,
      });
      if (parsed.kind === "expression") walk(parsed.expression, visit);
    };
    const value = aliasValueNode(definition);
    if (value) walk(value, visit);
    return [...mentions];
  },
  { initial: () => [] },
);

function leadsTo(start: Definition, goal: Definition): boolean {
  const reached = new Set([start]);
  for (const definition of reached) for (const next of mentionsOf(definition)) reached.add(next);
  return reached.has(goal);
}

/** The value of a forward reference that leads back to the alias being defined. */
export function recursiveReference(cx: Inference, { name }: ast.Name): Type | undefined {
  const { binder, flags } = cx.mode;
  if (!binder || !(flags & Mode.Deferred) || !isValidated(cx) || !aliasValueNode(binder))
    return undefined;
  const target = soleDefinition(cx.scope, name);
  if (!target || !aliasValueNode(target) || !leadsTo(target, binder)) return undefined;
  return knownObject({ form: "alias", type: aliasType(name, target) });
}

export function isImplicitAlias(definition: Definition): boolean {
  return aliasValueNode(definition) !== undefined;
}

export function implicitAliasValue(definition: Definition): Type {
  return typeFromValue(bindingType(definition)) ?? UNKNOWN;
}

export function implicitAliasContext(definition: Definition): GenericContext | undefined {
  const declarations = mentionsOf(definition)
    .filter((each) => each.kind !== "class" && !isImplicitAlias(each))
    .map((each) => asKnownObject(bindingType(each), "typevar")?.declaration);
  return genericContext(
    declarations.flatMap((each) =>
      each?.style === "legacy" ? [boundTypeVar(each, definition)] : [],
    ),
  );
}
