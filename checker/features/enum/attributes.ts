import { memberAlong, mroOf } from "../../members/index.js";
import { UNKNOWN } from "../../types/atoms.js";
import { instanceOf, originOf } from "../../types/classes.js";
import { enumLiteral, strLiteral } from "../../types/literals.js";
import { found, type Lookup } from "../../types/lookup.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { parameter, type Signature, signature } from "../../types/signature.js";
import { upperBoundOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { knownInstance, objectType } from "../../types/known-classes.js";
import {
  dataTypeOf,
  declaredValueType,
  hasCustomCall,
  inheritsKnown,
  isEnumClass,
  userHook,
} from "./hooks.js";
import { enumMetadataOf, hasEnumMembers, unwrapMarker } from "./metadata.js";

/** What the enum machinery makes of a name in the class's own namespace, if it changes it. */
export function enumClassMember(cls: ClassLiteral, name: string): Lookup | undefined {
  if (name.startsWith("__") || !isEnumClass(cls)) return undefined;
  const metadata = enumMetadataOf(cls);
  const member = metadata?.members.has(name) ? name : metadata?.aliases.get(name);
  if (member !== undefined) {
    return found(
      member !== name && cls.origin.kind === "enum" ? instanceOf(cls) : enumLiteral(cls, member),
    );
  }
  const { origin } = cls;
  if (origin.kind !== "statement")
    return origin.open && !name.startsWith("_") && !memberAlong(mroOf(cls).slice(1), name, 0).type
      ? found(UNKNOWN)
      : undefined;
  if (
    !origin.body.places.get(name)?.definitions.some((definition) => definition.kind !== "function")
  )
    return undefined;
  const { type } = semantics.bindingAtEnd(origin.body, name);
  const kept = type && unwrapMarker(type, "nonmember");
  return kept && found(promote(kept));
}

const SPECIAL_ATTRIBUTES = new Set(["name", "_name_", "value", "_value_"]);

/** `name` and `value` of an enum literal, of an enum instance, or of one less some members. */
export function enumInstanceAttribute(type: Type, attribute: string): Type | undefined {
  if (!SPECIAL_ATTRIBUTES.has(attribute)) return undefined;
  switch (type.kind) {
    case "enum-literal":
      return attributeOfMembers(type.cls, attribute, (name) => name === type.value);
    case "instance":
      return attributeOfInstance(originOf(type.cls), attribute, []);
    case "typevar":
      return enumInstanceAttribute(upperBoundOf(type), attribute);
    case "union": {
      const each = type.members.map((member) => enumInstanceAttribute(member, attribute));
      return each.every((member) => member !== undefined) ? union(each) : undefined;
    }
    default:
      return undefined;
  }
}

/** The same for the enum among an intersection's positive members, given its negative ones. */
export function enumAttributeExcluding(
  type: Type,
  attribute: string,
  excluded: readonly Type[],
): Type | undefined {
  return type.kind === "instance" && SPECIAL_ATTRIBUTES.has(attribute)
    ? attributeOfInstance(originOf(type.cls), attribute, excluded)
    : undefined;
}

function attributeOfInstance(
  cls: ClassLiteral,
  attribute: string,
  excluded: readonly Type[],
): Type | undefined {
  if (!hasEnumMembers(cls) || inheritsKnown(cls, "Flag")) return undefined;
  const isValue = attribute.includes("value");
  if (
    isValue &&
    dataTypeOf(cls) === "int" &&
    inheritsKnown(cls, "IntEnum") &&
    !declaredValueType(cls, "user") &&
    !userHook(cls, "__new__")
  ) {
    const values = attributeOfMembers(cls, attribute, () => true);
    return values?.kind === "dynamic" ? values : knownInstance("int");
  }
  return attributeOfMembers(
    cls,
    attribute,
    (name) =>
      !excluded.some(
        (type) => type.kind === "enum-literal" && type.cls === cls && type.value === name,
      ),
  );
}

function attributeOfMembers(
  cls: ClassLiteral,
  attribute: string,
  includes: (name: string) => boolean,
): Type | undefined {
  const metadata = enumMetadataOf(cls);
  // The public names are properties of `Enum`, which a subclass may replace.
  if (
    !metadata ||
    (!attribute.startsWith("_") &&
      (!inheritsKnown(cls, "Enum") ||
        (!metadata.members.has(attribute) && userHook(cls, attribute))))
  )
    return undefined;
  const selected = [...metadata.members].filter(([name]) => includes(name));
  return union(
    selected.map(([name, value]) => (attribute.includes("name") ? strLiteral(name) : value)),
  );
}

/** Calling an enum that has members looks one up by its value. */
export function enumLookupSignature(cls: ClassLiteral): Signature | undefined {
  if (!hasEnumMembers(cls)) return undefined;
  const valueType = inheritsKnown(cls, "IntEnum")
    ? knownInstance("int")
    : inheritsKnown(cls, "StrEnum")
      ? knownInstance("str")
      : objectType();
  return signature({
    parameters: [parameter("positional-or-keyword", "value", valueType)],
    returnType: instanceOf(cls),
  });
}

/** A lookup may spread a tuple value, and `_missing_` may accept anything, so no argument is wrong. */
export function isEnumLookup(cls: ClassLiteral): boolean {
  return isEnumClass(cls) && inheritsKnown(cls, "Enum") && !hasCustomCall(cls);
}
