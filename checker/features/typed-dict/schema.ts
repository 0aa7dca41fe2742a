import { explicitBasesOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { NEVER } from "../../types/atoms.js";
import { resolveAlias } from "../../types/aliases.js";
import {
  defaultSpecialized,
  isClassType,
  originOf,
  specializationOf,
} from "../../types/classes.js";
import { type Annotation, Qualifier } from "../../types/lookup.js";
import { materialize } from "../../types/materialize.js";
import type {
  ClassLiteral,
  ClassType,
  DynamicClass,
  Type,
  TypedDictItem,
  TypedDictSchema,
  TypedDictType,
} from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { typedDictOfClass } from "../../types/structural.js";
import { bindSelf, specialize } from "../../types/substitute.js";
import { annotationOfField, bodyFieldsOf } from "../body-fields.js";
import { keywordNamed } from "../call-arguments.js";
import { upcalls } from "../upcalls.js";

const EMPTY: TypedDictSchema = { items: new Map(), extraItems: undefined };
export const CLOSED: TypedDictItem = { type: NEVER, required: false, readOnly: false };

export function isTypedDictClass(cls: ClassLiteral): boolean {
  return semantics.classCategory(cls) === "typed-dict";
}

export function typedDictBasesOf(cls: ClassLiteral): ClassType[] {
  return explicitBasesOf(cls)
    .filter(isClassType)
    .filter((base) => isTypedDictClass(originOf(base)))
    .map(defaultSpecialized);
}

/** The arguments that carry `total`, `closed` and `extra_items`. */
export function optionsOf({ origin }: ClassLiteral): ast.Arguments | undefined {
  return origin.node.arguments;
}

export function booleanOption(
  options: ast.Arguments | undefined,
  name: string,
): boolean | undefined {
  const value = keywordNamed(options, name)?.value;
  return value?.kind === "BooleanLiteral" ? value.value : undefined;
}

function itemOf({ type, qualifiers }: Annotation, isTotal: boolean): TypedDictItem {
  return {
    type,
    required:
      qualifiers & Qualifier.Required ? true : isTotal && !(qualifiers & Qualifier.NotRequired),
    readOnly: (qualifiers & Qualifier.ReadOnly) !== 0,
  };
}

function functionalItems(origin: DynamicClass, isTotal: boolean): Map<string, TypedDictItem> {
  const items = new Map<string, TypedDictItem>();
  for (const [name, { type, qualifiers = 0 }] of origin.members ?? []) {
    items.set(name, itemOf({ type, qualifiers }, isTotal));
  }
  const fields = origin.node.arguments.args[1];
  if (origin.members || fields?.kind !== "Dict") return items;
  for (const { key, value } of fields.items) {
    const name = key && semantics.typeInDefinition(origin.definition!, key);
    if (name?.kind !== "str-literal") return new Map();
    items.set(name.value, itemOf(upcalls.annotationIn(origin.scope, value, undefined), isTotal));
  }
  return items;
}

/** The items that the class itself declares. */
export function ownItemsOf(cls: ClassLiteral): ReadonlyMap<string, TypedDictItem> {
  const isTotal = booleanOption(optionsOf(cls), "total") ?? true;
  if (cls.origin.kind === "typed-dict") return functionalItems(cls.origin, isTotal);
  const items = new Map<string, TypedDictItem>();
  for (const field of bodyFieldsOf(cls).values()) {
    items.set(field.name, {
      ...itemOf(annotationOfField(field), isTotal),
      definition: field.first,
    });
  }
  return items;
}

function extraItemsAnnotation(cls: ClassLiteral): Annotation | undefined {
  const node = keywordNamed(optionsOf(cls), "extra_items")?.value;
  const { origin } = cls;
  if (!node) return undefined;
  if (origin.kind === "statement") {
    return upcalls.annotationIn(origin.body.parent!, node, origin.definition);
  }
  const given = origin.options.get("extra_items");
  if (!given) return upcalls.annotationIn(origin.scope, node, undefined);
  return { type: given, qualifiers: origin.options.has("read_only") ? Qualifier.ReadOnly : 0 };
}

function extraItemsOf(
  cls: ClassLiteral,
  bases: readonly TypedDictSchema[],
): TypedDictItem | undefined {
  const annotation = extraItemsAnnotation(cls);
  if (annotation) {
    if (resolveAlias(annotation.type) === NEVER) return CLOSED;
    return { ...itemOf(annotation, false), required: false };
  }
  const isClosed = booleanOption(optionsOf(cls), "closed");
  if (isClosed !== undefined) return isClosed ? CLOSED : undefined;
  return bases.find((base) => base.extraItems)?.extraItems;
}

const declaredSchemaOf: (cls: ClassLiteral) => TypedDictSchema = query(
  (cls: ClassLiteral): TypedDictSchema => {
    const bases = typedDictBasesOf(cls).map((base) => declaredSchemaFor(base));
    const items = new Map(bases.toReversed().flatMap((base) => [...base.items]));
    for (const [name, item] of ownItemsOf(cls)) items.set(name, item);
    return { items, extraItems: extraItemsOf(cls, bases) };
  },
  { initial: () => EMPTY },
);

export function mapSchema(
  schema: TypedDictSchema,
  map: (item: TypedDictItem) => TypedDictItem,
): TypedDictSchema {
  return {
    items: new Map([...schema.items].map(([name, item]) => [name, map(item)])),
    extraItems: schema.extraItems && map(schema.extraItems),
  };
}

function declaredSchemaFor(cls: ClassType): TypedDictSchema {
  const schema = declaredSchemaOf(originOf(cls));
  const spec = specializationOf(cls);
  return spec
    ? mapSchema(schema, (item) => ({ ...item, type: specialize(item.type, spec) }))
    : schema;
}

/** The items in the order of their declarations, with type arguments and materialization applied. */
export function schemaAsDeclared(type: TypedDictType): TypedDictSchema {
  if (!type.cls) return type.schema!;
  const { cls, materialization } = type;
  const finish = (declared: Type): Type => {
    const bound = bindSelf(declared, typedDictOfClass(cls));
    return materialization ? materialize(bound, materialization) : bound;
  };
  return mapSchema(declaredSchemaFor(cls), (item) => ({ ...item, type: finish(item.type) }));
}

/** The same, sorted by key. */
export const typedDictSchemaOf: (type: TypedDictType) => TypedDictSchema = query(
  (type: TypedDictType): TypedDictSchema => {
    const { items, extraItems } = schemaAsDeclared(type);
    const sorted = [...items].sort(([left], [right]) => (left < right ? -1 : 1));
    return { items: new Map(sorted), extraItems };
  },
  { initial: () => EMPTY },
);
