import type { ClassDefinition, FunctionDefinition } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import type { Inference } from "../../infer/context.js";
import { contextOfOwner } from "../../infer/generics/scoping.js";
import { classOfDefinition } from "../../types/classes.js";
import type { TypeVarDeclaration, TypeVarType } from "../../types/model.js";
import { classHeaderSpan, functionSignatureSpan } from "../../types/spans.js";

/** Reports each variable of a class or function whose name an enclosing one has already bound. */
export function checkShadowing(
  cx: Inference,
  definition: ClassDefinition | FunctionDefinition,
  variables: readonly TypeVarType[],
): void {
  for (const { declaration } of variables) {
    const { name, varKind } = declaration;
    if (varKind === "Self") continue;
    const outer = enclosingNamesake(definition.scope, name);
    if (!outer) continue;
    const owner = outer.binder!;
    const noun = nounOf(declaration);
    const outerNoun = nounOf(outer.declaration);
    const headline = `Generic ${definition.kind} \`${definition.node.name.text}\` uses ${noun} \`${name}\` already bound by an enclosing scope`;
    const range =
      definition.kind === "class"
        ? classHeaderSpan(classOfDefinition(definition))
        : definition.node.name;
    cx.report("shadowed-type-variable", range, headline)
      .label(`\`${name}\` used in ${definition.kind} definition here`)
      .concise(headline)
      .secondary(
        owner.kind === "class"
          ? classHeaderSpan(classOfDefinition(owner))
          : functionSignatureSpan(owner),
        `${outerNoun[0].toUpperCase()}${outerNoun.slice(1)} \`${name}\` is bound in this enclosing scope`,
      );
  }
}

function nounOf({ varKind }: TypeVarDeclaration): string {
  return varKind === "TypeVar" ? "type variable" : varKind;
}

function enclosingNamesake(innermost: Scope, name: string): TypeVarType | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    if (scope.kind !== "class" && scope.kind !== "function") continue;
    const variables = contextOfOwner(scope.definition!, true)?.variables;
    const namesake = variables?.find(({ declaration }) => declaration.name === name);
    if (namesake) return namesake;
  }
  return undefined;
}
