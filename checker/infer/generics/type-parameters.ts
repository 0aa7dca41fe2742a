import type { Definition, TypeParameterDefinition } from "../../binding/definition.js";
import { semanticIndex } from "../../binding/index.js";
import { derived } from "../../query/intern.js";
import type * as ast from "../../syntax/ast.js";
import { genericContext } from "../../types/generics.js";
import { knownObject } from "../../types/known-objects.js";
import type { GenericContext, TypeVarDeclaration } from "../../types/model.js";
import { boundTypeVar, typeVarDeclaration } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { addDeclaredBinding } from "../places/index.js";
import { inferBoundsAndDefault } from "./bounds.js";

function declarationOf(definition: TypeParameterDefinition): TypeVarDeclaration {
  return typeVarDeclaration({
    name: definition.node.name.text,
    varKind: definition.node.paramKind,
    style: "pep695",
    definition,
    variance: undefined,
  });
}

/** The class, function or alias in whose brackets the parameter stands. */
export function ownerOfTypeParameter({ file, scope }: TypeParameterDefinition): Definition {
  return semanticIndex(file).definitionOf(scope.node)!;
}

export function inferTypeParameterDefinition(
  cx: Inference,
  definition: TypeParameterDefinition,
): void {
  const type = knownObject({ form: "typevar", declaration: declarationOf(definition) });
  if (definition.node.bound ?? definition.node.default) cx.defer(definition);
  addDeclaredBinding(cx, definition, { type, qualifiers: 0 }, type);
}

export function inferTypeParameterDeferred(
  cx: Inference,
  definition: TypeParameterDefinition,
): void {
  inferBoundsAndDefault(cx, declarationOf(definition));
}

export function inferTypeParams(cx: Inference, node: ast.TypeParams | undefined): void {
  for (const item of node?.items ?? []) cx.includeDefinition(cx.index.definitionOf(item));
}

const bracketContexts = derived((definition: Definition) => {
  const { typeParams } = definition.node as ast.ClassDef | ast.FunctionDef | ast.TypeAlias;
  const index = semanticIndex(definition.file);
  return {
    context: genericContext(
      typeParams!.items.map((item) =>
        boundTypeVar(declarationOf(index.definitionOf(item)), definition),
      ),
    ),
  };
});

/** The variables that a class, function or alias lists in brackets after its name. */
export function typeParamsContext(definition: Definition): GenericContext | undefined {
  const { node } = definition;
  return "typeParams" in node && node.typeParams ? bracketContexts(definition).context : undefined;
}
