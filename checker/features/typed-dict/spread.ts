import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { objectType } from "../../types/known-classes.js";
import type { Type, TypedDictItem, TypedDictSchema } from "../../types/model.js";
import { upperBoundOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { alternativesIn } from "./alternatives.js";
import { typedDictSchemaOf } from "./schema.js";

/** The items that `**value` supplies, if `value` is made of TypedDicts. */
export function spreadSchemaOf(given: Type): TypedDictSchema | undefined {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "typed-dict":
      return typedDictSchemaOf(type);
    case "typevar":
      return spreadSchemaOf(upperBoundOf(type));
    case "union": {
      const schemas = [...alternativesIn(type)].map(spreadSchemaOf);
      return schemas.every((schema) => schema !== undefined) ? combine(schemas, "any") : undefined;
    }
    case "intersection": {
      const schemas = type.positive.map(spreadSchemaOf).filter((schema) => schema !== undefined);
      return schemas.length > 0 ? combine(schemas, "all") : undefined;
    }
    default:
      return undefined;
  }
}

function combine(schemas: readonly TypedDictSchema[], holds: "any" | "all"): TypedDictSchema {
  const merge = (parts: readonly (TypedDictItem | undefined)[]): TypedDictItem => {
    const types = parts.flatMap((item) => (item ? [item.type] : []));
    return {
      type: holds === "any" ? union(types) : intersection(types),
      required: parts[holds === "any" ? "every" : "some"]((item) => item?.required),
      readOnly: true,
    };
  };
  const keys = new Set(schemas.flatMap((schema) => [...schema.items.keys()]));
  const extras = schemas.map((schema) => schema.extraItems);
  const isOpen =
    holds === "any"
      ? extras.every((extra) => !extra || extra.type === NEVER) && extras.includes(undefined)
      : !extras.some(Boolean);
  const hidden = { type: objectType(), required: false, readOnly: true };
  return {
    items: new Map(
      [...keys].map((key) => [
        key,
        merge(
          schemas.map(
            (schema) =>
              schema.items.get(key) ??
              (holds === "any" ? (schema.extraItems ?? hidden) : undefined),
          ),
        ),
      ]),
    ),
    extraItems: isOpen ? undefined : merge(extras.map((extra) => extra ?? hidden)),
  };
}
