import { asCallables } from "../../calls/index.js";
import { descriptorGet, memberOf, mroOf, slotsOf } from "../../members/index.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { identitySpecialized, instanceOf, isClassType, originOf } from "../../types/classes.js";
import type { DataclassParams } from "../../types/decorator-data.js";
import { genericContext } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { found, type Lookup, NOT_FOUND, Policy, Qualifier } from "../../types/lookup.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { type Parameter, parameter, signature } from "../../types/signature.js";
import { bindSelf } from "../../types/substitute.js";
import { fixedTuple } from "../../types/tuples.js";
import { union } from "../../types/union.js";
import { annotationOfField, bodyFieldsOf } from "../body-fields.js";
import {
  keywordOnly,
  MATCH_ARGS_VERSION,
  method,
  REPLACE_VERSION,
  returning,
  selfOf,
} from "../methods.js";
import { allFieldsOf, type DataclassField, isKwOnlyMarker, storedFieldsOf } from "./fields.js";
import { frozenGuard, inheritedFrozenGuard, isGuardName } from "./frozen.js";
import { dataclassInfoOf, dataclassParamsOf } from "./params.js";

const SLOTS_VERSION = 310;
const WEAKREF_SLOT_VERSION = 311;

export const ORDER_METHODS = ["__lt__", "__le__", "__gt__", "__ge__"];
export const DATACLASS_MEMBERS: ReadonlySet<string> = new Set([
  ...ORDER_METHODS,
  "__init__",
  "__hash__",
  "__setattr__",
  "__delattr__",
  "__match_args__",
  "__replace__",
  "__slots__",
  "__weakref__",
  "__dataclass_fields__",
  "__dataclass_params__",
]);

/** What a data descriptor's `__set__` accepts, if the type is one. */
function setterValueOf(type: Type): Type | undefined {
  if (type.kind === "intersection") {
    const values = type.positive.map(setterValueOf).filter((value) => value !== undefined);
    return values.length > 0 ? intersection(values) : undefined;
  }
  if (type.kind !== "instance") return undefined;
  const setter = memberOf(type, "__set__", Policy.NoInstanceFallback);
  if (!setter.type || setter.possiblyUndefined || setter.type.kind === "dynamic") return undefined;
  const signatures = asCallables(setter.type)?.flatMap((callable) => callable.signatures) ?? [];
  return union(
    signatures.map(
      ({ parameters }) =>
        parameters.filter((param) => !param.kind.startsWith("keyword")).at(-1)?.type ?? UNKNOWN,
    ),
  );
}

function initParameter(cls: ClassLiteral, field: DataclassField): Parameter {
  const setterValue = field.converter ? undefined : setterValueOf(field.type);
  let { defaultType } = field;
  if (setterValue && defaultType)
    defaultType = descriptorGet(defaultType, undefined, cls) ?? UNKNOWN;
  const declared = field.converter?.input ?? setterValue ?? field.type;
  const type = bindSelf(declared, selfOf(cls));
  return parameter(
    field.kwOnly ? "keyword-only" : "positional-or-keyword",
    field.alias ?? field.name,
    type,
    { defaultType },
  );
}

function initParameters(cls: ClassLiteral): Parameter[] {
  const fields = allFieldsOf(cls).filter(({ init }) => init);
  return [...fields.filter(({ kwOnly }) => !kwOnly), ...fields.filter(({ kwOnly }) => kwOnly)].map(
    (field) => initParameter(cls, field),
  );
}

/** The names that `slots=True` gives slots to: the fields that no base has a slot for. */
export function dataclassSlotsOf(cls: ClassLiteral): readonly string[] | undefined {
  const params = dataclassParamsOf(cls);
  const version = cls.file.pythonVersion;
  if (!params?.slots || version < SLOTS_VERSION) return undefined;
  const names = storedFieldsOf(cls).map(({ name }) => name);
  if (params.weakrefSlot && version >= WEAKREF_SLOT_VERSION) names.push("__weakref__");
  const bases = mroOf(cls).slice(1).filter(isClassType);
  const inherited = new Set(bases.flatMap((base) => slotsOf(originOf(base))?.names ?? []));
  return names.filter((name) => !inherited.has(name));
}

/** Where a field mentions `Self`, the receiver decides what that is. */
function methodTaking(cls: ClassLiteral, parameters: readonly Parameter[], returnType: Type): Type {
  const self = parameters.some(({ type }) => type.flags & Holds.Self) ? selfOf(cls) : undefined;
  const receiver = parameter(
    "positional-or-keyword",
    "self",
    self ?? instanceOf(identitySpecialized(cls)),
  );
  return method(
    signature({
      context: self && genericContext([self]),
      parameters: [receiver, ...parameters],
      returnType,
    }),
  );
}

function namesTuple(names: readonly string[]): Type {
  return fixedTuple(names.map((name) => strLiteral(name)));
}

function synthesizedMember(
  cls: ClassLiteral,
  params: DataclassParams,
  name: string,
): Type | undefined {
  const instance = instanceOf(identitySpecialized(cls));
  const self = parameter("positional-or-keyword", "self", instance);
  const version = cls.file.pythonVersion;
  switch (name) {
    case "__init__":
      return params.init ? methodTaking(cls, initParameters(cls), noneType()) : undefined;
    case "__hash__":
      if (params.unsafeHash || (params.eq && params.frozen))
        return method(returning(knownInstance("int"), [self]));
      return params.eq ? noneType() : undefined;
    case "__setattr__":
    case "__delattr__":
      return params.frozen && !dataclassInfoOf(cls)!.isRoot ? frozenGuard(cls, name) : undefined;
    case "__match_args__": {
      if (!params.matchArgs || version < MATCH_ARGS_VERSION) return undefined;
      return namesTuple(
        allFieldsOf(cls).flatMap((field) => (field.init && !field.kwOnly ? [field.name] : [])),
      );
    }
    case "__replace__": {
      if (version < REPLACE_VERSION) return undefined;
      const keywords = initParameters(cls).map((param) =>
        keywordOnly(param.name!, param.type, true),
      );
      return methodTaking(cls, keywords, instance);
    }
    case "__slots__": {
      const slots = dataclassSlotsOf(cls);
      return slots && namesTuple(slots);
    }
    case "__weakref__":
      return dataclassSlotsOf(cls)?.includes(name) ? ANY : undefined;
    case "__dataclass_fields__":
      return knownInstance("dict", [knownInstance("str"), knownInstance("Field", [ANY])]);
    case "__dataclass_params__":
      return ANY;
    default: {
      const other = parameter("positional-or-keyword", "other", instance);
      return params.order ? method(returning(knownInstance("bool"), [self, other])) : undefined;
    }
  }
}

function isAssignedInBody({ origin }: ClassLiteral, name: string): boolean {
  return (
    origin.kind === "statement" && semantics.bindingAtEnd(origin.body, name).type !== undefined
  );
}

/** The declared type of a field that is a descriptor, which is then read through the class. */
function descriptorField(cls: ClassLiteral, name: string): Type | undefined {
  const field = bodyFieldsOf(cls).get(name);
  const type = field && annotationOfField(field).type;
  if (type?.kind !== "instance") return undefined;
  const getter = memberOf(type, "__get__", Policy.NoInstanceFallback | Policy.NoGetattr).type;
  return getter && getter.kind !== "dynamic" ? type : undefined;
}

/** `KW_ONLY` and an `InitVar` with no default leave no attribute behind. */
function isPseudoField(cls: ClassLiteral, name: string, { type, qualifiers }: Lookup): boolean {
  return (
    isKwOnlyMarker(type) ||
    ((qualifiers & Qualifier.InitVar) !== 0 && !bodyFieldsOf(cls).get(name)?.value)
  );
}

export function dataclassClassMember(cls: ClassLiteral, name: string, fromBody: Lookup): Lookup {
  const isSynthesizable = DATACLASS_MEMBERS.has(name);
  if (!isSynthesizable && !isDeclaredIn(cls, name)) return fromBody;
  const params = dataclassParamsOf(cls);
  if (params && !isSynthesizable) {
    if (isPseudoField(cls, name, fromBody)) return NOT_FOUND;
    const descriptor = fromBody.type ? undefined : descriptorField(cls, name);
    return descriptor ? found(descriptor, { declared: true }) : fromBody;
  }
  if (!isSynthesizable || isAssignedInBody(cls, name)) return fromBody;
  let type = params && synthesizedMember(cls, params, name);
  if (!params && isGuardName(name)) type = inheritedFrozenGuard(cls, name);
  const isClassVariable = name.startsWith("__dataclass_");
  return type
    ? found(type, {
        declared: isClassVariable,
        qualifiers: isClassVariable ? Qualifier.ClassVar : 0,
      })
    : fromBody;
}

function isDeclaredIn({ origin }: ClassLiteral, name: string): boolean {
  return (
    origin.kind === "statement" &&
    origin.body.places.get(name)?.definitions[0]?.kind === "annotated-assignment"
  );
}

export function dataclassInstanceMember(cls: ClassLiteral, name: string, fromBody: Lookup): Lookup {
  if (cls.origin.kind !== "statement" || !isDeclaredIn(cls, name) || !dataclassParamsOf(cls))
    return fromBody;
  const annotation = semantics.declarationAtEnd(cls.origin.body, name);
  if (isKwOnlyMarker(annotation.type) || descriptorField(cls, name)) return NOT_FOUND;
  if (isPseudoField(cls, name, annotation))
    return semantics.implicitAttribute(cls.origin.body, name, "self");
  const isBareFinal =
    annotation.type === UNKNOWN &&
    annotation.qualifiers & Qualifier.Final &&
    bodyFieldsOf(cls).get(name)?.value;
  // `__init__` stores every field on the instance, whatever the class holds.
  const isStored =
    annotation.type &&
    !isBareFinal &&
    !(annotation.qualifiers & (Qualifier.ClassVar | Qualifier.InitVar));
  return isStored && (!fromBody.type || fromBody.possiblyUndefined)
    ? { ...annotation, possiblyUndefined: false }
    : fromBody;
}

/** What may be assigned to a field that has a converter. */
export function converterInputOf(receiver: Type, name: string): Type | undefined {
  if (receiver.kind !== "instance") return undefined;
  const owner = mroOf(receiver.cls)
    .filter(isClassType)
    .map(originOf)
    .find((cls) => isDeclaredIn(cls, name));
  if (!owner || !dataclassParamsOf(owner)) return undefined;
  return allFieldsOf(owner).find((field) => field.name === name)?.converter?.input;
}
