import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { writtenSignatureOf } from "../../infer/functions/signatures.js";
import { checkVariadicParameters } from "../../infer/generics/bracket-checks.js";
import { definedHere, SCOPING_RULES } from "../../infer/generics/default-checks.js";
import { inferDeferred } from "../../infer/regions.js";
import type { TextRange } from "../../text/range.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { TypeVarDeclaration, TypeVarType } from "../../types/model.js";
import { misorderedDefaults, ORDER_HEADLINE, strayReferences } from "./defaults.js";
import { checkShadowing } from "./shadowing.js";

export function checkGenericFunction(cx: Inference, definition: FunctionDefinition): void {
  const variables = writtenSignatureOf(definition).context?.variables ?? [];
  const legacy = variables.filter(({ declaration }) => declaration.style === "legacy");
  if (definition.node.typeParams) {
    checkVariadicParameters(cx, definition.node);
    checkShadowing(
      cx,
      definition,
      variables.filter(({ declaration }) => declaration.style === "pep695"),
    );
    const report = (range: TextRange, { declaration }: TypeVarType): void =>
      void cx.report(
        "unbound-type-variable",
        range,
        `Legacy type variable \`${declaration.name}\` cannot be used in a function with PEP 695 type parameters`,
      );
    const inDefaults = new Set<TypeVarDeclaration>();
    for (const item of definition.node.typeParams.items) {
      const parameter = cx.index.definitionOf(item);
      const mentioned = item.default
        ? collectTypeVars(inferDeferred(parameter).typeOf(item.default))
        : [];
      for (const variable of mentioned.filter(({ binder }) => binder === parameter)) {
        inDefaults.add(variable.declaration);
        report(item.default!, variable);
      }
    }
    for (const variable of legacy)
      if (!inDefaults.has(variable.declaration)) report(firstUse(definition, variable), variable);
  } else if (legacy.length > 0) checkLegacyDefaults(cx, definition, legacy);
}

/** The first annotation that mentions the variable. */
function firstUse(definition: FunctionDefinition, variable: TypeVarType): TextRange {
  const { parameters, returns, name } = definition.node;
  const annotations = [...parameters.items.map(({ annotation }) => annotation), returns];
  const result = inferDeferred(definition);
  return (
    annotations.find((each) => each && collectTypeVars(result.typeOf(each)).includes(variable)) ??
    name
  );
}

function checkLegacyDefaults(
  cx: Inference,
  definition: FunctionDefinition,
  variables: readonly TypeVarType[],
): void {
  for (const { variable, referenced, isLater } of strayReferences(variables)) {
    const { name } = variable.declaration;
    const other = (later: string): string =>
      `${isLater ? later : "out-of-scope type variable"} \`${referenced.declaration.name}\``;
    const headline = `Invalid use of type variable \`${name}\``;
    cx.report("invalid-type-variable-default", firstUse(definition, variable), headline)
      .label(`Default of \`${name}\` references ${other("later type parameter")}`)
      .concise(`${headline}: default of \`${name}\` refers to ${other("later parameter")}`)
      .secondary(...definedHere(variable.declaration))
      .info(SCOPING_RULES);
  }
  const misordered = misorderedDefaults(variables);
  if (!misordered) return;
  const { defaulted, required, label, concise } = misordered;
  cx.report("invalid-type-variable-default", firstUse(definition, required[0]), ORDER_HEADLINE)
    .label(label)
    .concise(concise)
    .secondary(
      cx.span(firstUse(definition, defaulted)),
      `Earlier TypeVar \`${defaulted.declaration.name}\` has a default`,
    )
    .secondary(...definedHere(defaulted.declaration))
    .secondary(...definedHere(required[0].declaration));
}
