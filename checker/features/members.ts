/** Where member lookup meets the features: what each adds to a class, or takes from it. */
import { memberOf } from "../members/index.js";
import { originOf } from "../types/classes.js";
import { intersection } from "../types/intersection.js";
import { found, type Lookup, NOT_FOUND } from "../types/lookup.js";
import type { ClassLiteral, ClassType, Type } from "../types/model.js";
import {
  DATACLASS_MEMBERS,
  dataclassClassMember,
  dataclassInstanceMember,
  dataclassParamsOf,
} from "./dataclass/index.js";
import {
  enumAttributeExcluding,
  enumClassMember,
  enumInstanceAttribute,
  enumMetadataOf,
} from "./enum/index.js";
import {
  isNamedTupleClass,
  NAMED_TUPLE_MEMBERS,
  namedTupleClassMember,
  namedTupleFieldsOf,
  namedTupleInstanceMember,
} from "./named-tuple/index.js";
import { isPydanticModel, modelClassMember } from "./pydantic/index.js";
import {
  isTypedDictClass,
  TYPED_DICT_METHODS,
  typedDictAttribute,
  typedDictClassMember,
} from "./typed-dict/index.js";

/** The classes that the checker knows by name are ordinary ones, and the most looked into. */
function isPlain(cls: ClassLiteral): boolean {
  return cls.known !== undefined;
}

export function featureClassMember(type: ClassType, name: string, fromBody: Lookup): Lookup {
  const cls = originOf(type);
  if (isPlain(cls)) return fromBody;
  if (isTypedDictClass(cls)) return typedDictClassMember(cls, name);
  if (isNamedTupleClass(cls)) return namedTupleClassMember(cls, name, fromBody);
  if (isPydanticModel(cls)) return modelClassMember(cls, name, fromBody);
  return enumClassMember(cls, name) ?? dataclassClassMember(cls, name, fromBody);
}

export function featureInstanceMember(type: ClassType, name: string, fromBody: Lookup): Lookup {
  const cls = originOf(type);
  if (isPlain(cls)) return fromBody;
  if (isTypedDictClass(cls)) return NOT_FOUND;
  if (isNamedTupleClass(cls)) return namedTupleInstanceMember(cls, name, fromBody);
  if (fromBody.type && enumClassMember(cls, name)) return NOT_FOUND;
  return dataclassInstanceMember(cls, name, fromBody);
}

/** An attribute that a feature answers for outright. */
export function featureAttribute(type: Type, name: string): Lookup | undefined {
  if (type.kind === "typed-dict")
    return name === "__class__" ? undefined : typedDictAttribute(type, name);
  if (type.kind !== "intersection") {
    const attribute = enumInstanceAttribute(type, name);
    return attribute && found(attribute);
  }
  const attributes = type.positive.flatMap(
    (member) => enumAttributeExcluding(member, name, type.negative) ?? [],
  );
  if (attributes.length === 0) return undefined;
  const others = type.positive.flatMap(
    (member) =>
      (member.kind !== "instance" && member.kind !== "dynamic" && memberOf(member, name).type) ||
      [],
  );
  return found(intersection([...attributes, ...others]));
}

/** The names that features may add to a class. Looking one up tells whether they did. */
export function featureMemberNames(cls: ClassLiteral): readonly string[] {
  if (isTypedDictClass(cls)) return TYPED_DICT_METHODS;
  const candidates = isNamedTupleClass(cls)
    ? [...NAMED_TUPLE_MEMBERS, ...(namedTupleFieldsOf(cls) ?? []).map(({ name }) => name)]
    : [
        ...(dataclassParamsOf(cls) ? DATACLASS_MEMBERS : []),
        ...(enumMetadataOf(cls)?.members.keys() ?? []),
      ];
  return candidates.filter((name) => featureClassMember(cls, name, NOT_FOUND).type);
}
