import { classMemberOf, descriptorGet } from "../../members/index.js";
import { query2 } from "../../query/query.js";
import { ANY, NEVER, UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { identitySpecialized } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { knownClass, knownInstance, noneType, objectType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { found, type Lookup, mapLookup, NOT_FOUND, Qualifier } from "../../types/lookup.js";
import { metaTypeOf } from "../../types/meta.js";
import type { ClassLiteral, Type, TypedDictSchema, TypedDictType } from "../../types/model.js";
import {
  type Parameter,
  parameter,
  type Signature,
  signature,
  updateSignature,
} from "../../types/signature.js";
import { synthesizedTypedDict, typedDictOfClass } from "../../types/structural.js";
import { fixedTuple } from "../../types/tuples.js";
import { syntheticTypeVar } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { keywordOnly, method, positionalOnly, returning } from "../methods.js";
import { backportedAttribute } from "./backport.js";
import {
  arbitraryWriteTypeOf,
  canRemoveAnyKey,
  explicitExtraItems,
  isClosed,
  isRemovable,
  keyTypeOf,
  partialOf,
  patchSchemaOf,
  valueTypeOf,
} from "./items.js";
import { isIdentifier } from "../identifiers.js";
import { schemaAsDeclared, typedDictSchemaOf } from "./schema.js";

/** Each gives a method's signatures without `self`, or nothing if `Mapping`'s own will do. */
type Synthesizer = (schema: TypedDictSchema, self: TypedDictType) => Signature[] | undefined;

function key(name?: string): Parameter {
  return positionalOnly("key", name === undefined ? knownInstance("str") : strLiteral(name));
}

function withAnyDefault(keyParameter: Parameter, value: Type, isAlwaysPresent = false): Signature {
  const fallback = syntheticTypeVar("T");
  return signature({
    context: genericContext([fallback]),
    parameters: [keyParameter, positionalOnly("default", fallback)],
    returnType: isAlwaysPresent ? value : union([value, fallback]),
  });
}

/** The overload whose default has the item's own type gives a display such as `[]` its context. */
function optionalLookups(keyParameter: Parameter, value: Type, withoutDefault: Type): Signature[] {
  return [
    returning(withoutDefault, [keyParameter]),
    returning(value, [keyParameter, positionalOnly("default", value)]),
    withAnyDefault(keyParameter, value),
  ];
}

/** One signature for each key that can be written, and one for any string if all can. */
function writes(
  schema: TypedDictSchema,
  make: (key: Parameter, type: Type) => Signature,
): Signature[] {
  const mutable = [...schema.items].filter(([, item]) => !item.readOnly);
  const anyValue = arbitraryWriteTypeOf(schema);
  const signatures = mutable.map(([name, item]) => make(key(name), item.type));
  if (anyValue) signatures.push(make(key(), anyValue));
  return signatures;
}

function removals(
  schema: TypedDictSchema,
  make: (key: Parameter, type: Type) => Signature[],
): Signature[] {
  const removable = [...schema.items].filter(([, item]) => isRemovable(item));
  const signatures = removable.flatMap(([name, item]) => make(key(name), item.type));
  return canRemoveAnyKey(schema)
    ? [...signatures, ...make(key(), valueTypeOf(schema))]
    : signatures;
}

function orUncallable(signatures: Signature[], ...rest: Parameter[]): Signature[] {
  if (signatures.length > 0) return signatures;
  return [returning(noneType(), [positionalOnly("key", NEVER), ...rest])];
}

function keywordsFor(schema: TypedDictSchema, allOptional: boolean): Parameter[] {
  const named = [...schema.items].filter(([name]) => isIdentifier(name));
  const keywords = named.map(([name, item]) =>
    keywordOnly(name, item.type, allOptional || !item.required),
  );
  const extra = explicitExtraItems(schema);
  if (extra) keywords.push(parameter("keyword-variadic", "kwargs", extra.type));
  return keywords;
}

function updateSignatureFor(schema: TypedDictSchema): Signature {
  const patch = patchSchemaOf(schema);
  const anyValue = arbitraryWriteTypeOf(schema);
  const text = knownInstance("str");
  const sources = anyValue ? [knownInstance("Iterable", [fixedTuple([text, anyValue])])] : [];
  if (anyValue && anyValue !== NEVER) sources.unshift(knownInstance("Mapping", [text, anyValue]));
  const value = parameter(
    "positional-only",
    "value",
    union([synthesizedTypedDict(patch), ...sources]),
    {
      defaultType: noneType(),
    },
  );
  return returning(noneType(), [value, ...keywordsFor(patch, true)]);
}

function view(name: "dict_keys" | "dict_values" | "dict_items"): Synthesizer {
  return (schema) =>
    schema.extraItems && [
      returning(knownInstance(name, [keyTypeOf(schema), valueTypeOf(schema)]), []),
    ];
}

const merge: Synthesizer = (schema, self) => {
  const text = knownInstance("str");
  return [
    returning(self, [positionalOnly("value", self)]),
    returning(self, [positionalOnly("value", partialOf(schema))]),
    returning(knownInstance("dict", [text, objectType()]), [
      positionalOnly("value", knownInstance("dict", [text, ANY])),
    ]),
  ];
};

const SYNTHESIZERS = new Map<string, Synthesizer>(
  Object.entries({
    __init__: (_, self) => constructorSignatures(self, noneType()),
    __getitem__: (schema) => [
      ...[...schema.items].map(([name, item]) => returning(item.type, [key(name)])),
      returning(explicitExtraItems(schema) ? valueTypeOf(schema) : objectType(), [key()]),
    ],
    __setitem__: (schema) =>
      orUncallable(
        writes(schema, (name, type) =>
          returning(noneType(), [name, positionalOnly("value", type)]),
        ),
        positionalOnly("value", ANY),
      ),
    __delitem__: (schema) =>
      orUncallable(removals(schema, (name) => [returning(noneType(), [name])])),
    get: (schema) => {
      const anyValue = schema.extraItems ? valueTypeOf(schema) : UNKNOWN;
      return [
        ...[...schema.items].flatMap(([name, { type, required }]) =>
          required
            ? [returning(type, [key(name)]), withAnyDefault(key(name), type, true)]
            : optionalLookups(key(name), type, union([type, noneType()])),
        ),
        returning(union([anyValue, noneType()]), [key()]),
        withAnyDefault(key(), anyValue),
      ];
    },
    pop: (schema) => removals(schema, (name, type) => optionalLookups(name, type, type)),
    setdefault: (schema) =>
      writes(schema, (name, type) => returning(type, [name, positionalOnly("default", type)])),
    update: (schema) => [updateSignatureFor(schema)],
    __or__: merge,
    __ror__: merge,
    __ior__: (schema, self) => [
      returning(self, [positionalOnly("value", synthesizedTypedDict(patchSchemaOf(schema)))]),
    ],
    keys: view("dict_keys"),
    values: view("dict_values"),
    items: view("dict_items"),
    __iter__: (schema) =>
      isClosed(schema)
        ? [returning(knownInstance("Iterator", [keyTypeOf(schema)]), [])]
        : undefined,
    clear: (schema) => (canRemoveAnyKey(schema) ? [returning(noneType(), [])] : undefined),
    popitem: (schema) =>
      canRemoveAnyKey(schema)
        ? [returning(fixedTuple([knownInstance("str"), valueTypeOf(schema)]), [])]
        : undefined,
  } satisfies Record<string, Synthesizer>),
);

export const TYPED_DICT_METHODS: readonly string[] = [...SYNTHESIZERS.keys()];

/** These have an overload or a parameter for each item, in the order of the declarations. */
const BY_KEY = new Set([
  "__getitem__",
  "__setitem__",
  "__delitem__",
  "get",
  "pop",
  "setdefault",
  "update",
]);

function signaturesFor(self: TypedDictType, name: string): Signature[] | undefined {
  const synthesize = SYNTHESIZERS.get(name);
  return synthesize?.(BY_KEY.has(name) ? schemaAsDeclared(self) : typedDictSchemaOf(self), self);
}

function fallbackMember(name: string): Lookup {
  const fallback = knownClass("TypedDictFallback");
  return fallback ? classMemberOf(fallback, name) : NOT_FOUND;
}

/** An attribute of an inhabitant, which is a plain `dict` with only its safe methods. */
export const typedDictAttribute: (self: TypedDictType, name: string) => Lookup = query2(
  (self: TypedDictType, name: string) => {
    const signatures = signaturesFor(self, name);
    if (signatures) return found(callableType(signatures));
    const member = fallbackMember(name);
    if (member.qualifiers & Qualifier.ClassVar) return NOT_FOUND;
    return mapLookup(member, (type) => descriptorGet(type, self, metaTypeOf(self)) ?? type);
  },
  { initial: () => NOT_FOUND },
);

/** Calling the class takes a mapping with keywords that override it, or keywords alone. */
export function constructorSignatures(self: TypedDictType, returnType: Type): Signature[] {
  const schema = schemaAsDeclared(self);
  const hasOddKey =
    !schema.extraItems && [...schema.items.keys()].some((name) => !isIdentifier(name));
  const rest = hasOddKey
    ? [parameter("keyword-variadic", "kwargs", UNKNOWN, { annotated: false })]
    : [];
  return [
    returning(returnType, [positionalOnly("map", self), ...keywordsFor(schema, true), ...rest]),
    returning(returnType, [...keywordsFor(schema, false), ...rest]),
  ];
}

/** An attribute of the class object. Its items are not among them. */
export function typedDictClassMember(cls: ClassLiteral, name: string): Lookup {
  const self = typedDictOfClass(identitySpecialized(cls));
  const signatures = signaturesFor(self, name);
  if (!signatures) {
    const backported = backportedAttribute(cls, name);
    return backported ? found(backported) : fallbackMember(name);
  }
  const withSelf = (each: Signature): Signature =>
    updateSignature(each, { parameters: [positionalOnly("self", self), ...each.parameters] });
  return found(method(...signatures.map(withSelf)));
}
