import { memberOf } from "../../members/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { knownClassOfInstance, knownInstance, objectType } from "../../types/known-classes.js";
import type { TupleShape, Type, TypedDictSchema } from "../../types/model.js";
import { homogeneousShape, variableElementOf } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import { argument } from "../arguments.js";
import { callDunder, callType } from "../call.js";
import { iterate } from "../operations/index.js";
import { upcalls } from "../upcalls.js";

/** The values that `*value` supplies. */
export interface Spread {
  readonly shape: TupleShape;
  /** For a union of tuples, the elements that only its longer members have. They follow the prefix. */
  readonly optional: readonly Type[];
}

const NO_TYPES: readonly Type[] = [];

export function spreadOf(given: Type, isLastPositional: boolean): Spread {
  const type = resolveAlias(given);
  if (type.kind === "typevar" && type.component)
    return { shape: homogeneousShape(type), optional: NO_TYPES };
  const merged = type.kind === "union" ? spreadOfUnion(type.members) : undefined;
  if (merged && (isLastPositional || merged.optional.length === 0)) return merged;
  return { shape: iterate(type).shape, optional: NO_TYPES };
}

/** Joins the members' elements position by position. */
function spreadOfUnion(members: readonly Type[]): Spread | undefined {
  const iterations = members.map((member) => iterate(member));
  const shapes = iterations.map((each) => each.shape);
  if (iterations.some((each) => each.report) || shapes.some((shape) => shape.suffix.length > 0))
    return undefined;
  const lengths = shapes.map((shape) => shape.prefix.length);
  const elements = Array.from({ length: Math.max(...lengths) }, (_, at) =>
    union(shapes.flatMap((shape) => shape.prefix[at] ?? variableElementOf(shape) ?? [])),
  );
  const variables = shapes.flatMap((shape) => variableElementOf(shape) ?? []);
  const required = Math.min(...lengths);
  return {
    shape: {
      prefix: elements.slice(0, required),
      variable: variables.length > 0 ? union(variables) : undefined,
      suffix: NO_TYPES,
    },
    optional: elements.slice(required),
  };
}

/** The keys and values of an object that `**` accepts: one with `keys` and `__getitem__`. */
export function mappingItemsOf(given: Type): { key: Type; value: Type } | undefined {
  const type = resolveAlias(given);
  if (type.kind === "dynamic" || type.kind === "never") return { key: type, value: type };
  if (type.kind === "typevar" && type.component)
    return { key: knownInstance("str"), value: objectType() };
  if (type.kind === "union") {
    const items = type.members.map(mappingItemsOf);
    if (!items.every((each) => each !== undefined)) return undefined;
    return {
      key: union(items.map((each) => each.key)),
      value: union(items.map((each) => each.value)),
    };
  }
  const schema = upcalls.spreadSchemaOf(type);
  if (schema) {
    const { items, extraItems } = schema;
    const values = [...items.values()].map((item) => item.type);
    return {
      key: knownInstance("str"),
      value: union([...values, extraItems?.type ?? objectType()]),
    };
  }
  if (type.kind === "instance" && type.cls.kind === "generic-alias") {
    const { types, materialization } = type.cls.specialization;
    if (knownClassOfInstance(type) === "dict" && !materialization)
      return { key: types[0], value: types[1] };
  }
  const keysMethod = memberOf(type, "keys");
  if (!keysMethod.type || keysMethod.possiblyUndefined) return undefined;
  const keysCall = callType(keysMethod.type, []);
  const keys = iterate(keysCall.returnType);
  if (keysCall.error || keys.report) return undefined;
  const item = callDunder(type, "__getitem__", [argument(keys.element)]);
  if (item.status === "missing" || item.status === "possibly-missing") return undefined;
  return { key: keys.element, value: item.returnType ?? UNKNOWN };
}

/** The keywords that `**value` supplies. */
export interface KeywordSpread {
  readonly known: ReadonlyMap<string, { readonly type: Type; readonly required: boolean }>;
  /** The type of the values under any other key. */
  readonly rest: Type | undefined;
  /** The other keys are only those that an open TypedDict may hide. */
  readonly isRestHidden: boolean;
  /** They are the `extra_items` of a TypedDict, which only `**kwargs` can take. */
  readonly hasDeclaredExtras: boolean;
  readonly key: Type | undefined;
}

const NO_KEYWORDS: KeywordSpread["known"] = new Map();

export function keywordSpreadOf(given: Type): KeywordSpread {
  const type = resolveAlias(given);
  if (type.kind === "typevar" && type.component)
    return {
      known: NO_KEYWORDS,
      rest: type,
      isRestHidden: false,
      hasDeclaredExtras: false,
      key: undefined,
    };
  const schema = upcalls.spreadSchemaOf(type);
  if (schema) return spreadOfSchema(schema);
  const items = mappingItemsOf(type);
  return {
    known: NO_KEYWORDS,
    rest: items?.value ?? UNKNOWN,
    isRestHidden: false,
    hasDeclaredExtras: false,
    key: items?.key,
  };
}

function spreadOfSchema({ items, extraItems }: TypedDictSchema): KeywordSpread {
  const known = new Map(
    [...items].filter(([, item]) => item.required || item.type.kind !== "never"),
  );
  const rest = extraItems?.type ?? objectType();
  return {
    known,
    rest: rest.kind === "never" ? undefined : rest,
    isRestHidden: !extraItems,
    hasDeclaredExtras: extraItems !== undefined,
    key: undefined,
  };
}
