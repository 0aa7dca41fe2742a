import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { indexOfVariable } from "../../types/generics.js";
import { asKnownObject } from "../../types/known-objects.js";
import { isLiteral, withPromotable } from "../../types/literals.js";
import type { Type, TypedDictItem, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import type { Signature } from "../../types/signature.js";
import { synthesizedTypedDict } from "../../types/structural.js";
import { upperBoundOf } from "../../types/typevars.js";
import { upcalls } from "../upcalls.js";
import type { Binding } from "./binding.js";

/*
 * A draft proposal: `**kwargs: Unpack[K]`, where a TypedDict bounds `K`. The signature spells out
 * the bound's keys as parameters, and a call solves `K` to the keywords that it passes.
 */

/** The variable of the signature that its `**kwargs` unpacks. */
export function keywordVariableOf({ definition, context }: Signature): TypeVarType | undefined {
  if (!context || definition?.kind !== "function") return undefined;
  const last = definition.node.parameters.items.at(-1);
  if (last?.parameterKind !== "keyword-variadic" || !last.annotation) return undefined;
  const unpacked = asKnownObject(
    semantics.typeInDefinition(definition, last.annotation),
    "unpacked",
  )?.type;
  return unpacked?.kind === "typevar"
    ? context.variables[indexOfVariable(context, unpacked)]
    : undefined;
}

/**
 * A TypedDict of the call's keywords that is assignable to the bound: the bound's mutable items
 * stay as they are, and an optional read-only item that is left out can never be present.
 */
export function keywordsOfCall(binding: Binding, variable: TypeVarType): Type | undefined {
  const bound = resolveAlias(upperBoundOf(variable));
  if (bound.kind !== "typed-dict") return undefined;
  const schema = upcalls.spreadSchemaOf(bound)!;
  const items = new Map<string, TypedDictItem>();
  for (const [name, item] of schema.items)
    items.set(name, item.readOnly && !item.required ? { ...item, type: NEVER } : item);
  binding.slots.forEach(({ arg, parameterIndex, keyword: key }, at) => {
    const { definition } = binding.signature.parameters[parameterIndex];
    if (definition?.kind !== "parameter" || definition.node.parameterKind !== "keyword-variadic")
      return;
    if (key === undefined) return;
    const declared = schema.items.get(key) ?? schema.extraItems;
    if (declared && !declared.readOnly) return void items.set(key, declared);
    const actual = binding.actuals[at];
    const type = isLiteral(actual) ? withPromotable(actual, false) : actual;
    items.set(key, {
      type,
      required: arg.kind === "keyword" || (declared?.required ?? false),
      readOnly: false,
    });
  });
  return synthesizedTypedDict({ items, extraItems: schema.extraItems });
}
