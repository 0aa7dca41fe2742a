/** What a schema allows for keys that are not known statically. */
import { NEVER } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, objectType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import type { Type, TypedDictItem, TypedDictSchema, TypedDictType } from "../../types/model.js";
import { synthesizedTypedDict } from "../../types/structural.js";
import { union } from "../../types/union.js";
import { mapSchema } from "./schema.js";

export function isClosed({ extraItems }: TypedDictSchema): boolean {
  return extraItems?.type === NEVER;
}

/** The item that stands for undeclared keys, if the TypedDict explicitly allows some. */
export function explicitExtraItems(schema: TypedDictSchema): TypedDictItem | undefined {
  return isClosed(schema) ? undefined : schema.extraItems;
}

export function itemFor(schema: TypedDictSchema, key: string): TypedDictItem | undefined {
  return schema.items.get(key) ?? explicitExtraItems(schema);
}

function allItems({ items, extraItems }: TypedDictSchema): TypedDictItem[] {
  return extraItems ? [...items.values(), extraItems] : [...items.values()];
}

export function keyTypeOf(schema: TypedDictSchema): Type {
  if (!isClosed(schema)) return knownInstance("str");
  const present = [...schema.items].filter(([, item]) => item.type !== NEVER);
  return union(present.map(([key]) => strLiteral(key)));
}

export function valueTypeOf(schema: TypedDictSchema): Type {
  return schema.extraItems ? union(allItems(schema).map((item) => item.type)) : objectType();
}

/** What may be stored under any string: it has to fit every item, and none may be read-only. */
export function arbitraryWriteTypeOf(schema: TypedDictSchema): Type | undefined {
  const items = allItems(schema);
  if (!explicitExtraItems(schema) || items.some((item) => item.readOnly)) return undefined;
  return intersection(items.map((item) => item.type));
}

export function isRemovable(item: TypedDictItem): boolean {
  return !item.required && !item.readOnly;
}

export function canRemoveAnyKey(schema: TypedDictSchema): boolean {
  return schema.extraItems !== undefined && allItems(schema).every(isRemovable);
}

/** What `|` can merge in: any of the items, with values that fit. */
export function partialOf(schema: TypedDictSchema): TypedDictType {
  return synthesizedTypedDict(
    mapSchema(schema, (item) => ({ ...item, required: false, readOnly: true })),
  );
}

/** What `update` and `|=` can merge in. A read-only item has to be absent. */
export function patchSchemaOf(schema: TypedDictSchema): TypedDictSchema {
  return mapSchema(schema, (item) => ({
    ...item,
    type: item.readOnly ? NEVER : item.type,
    required: false,
    readOnly: true,
  }));
}
