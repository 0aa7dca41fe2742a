import { resolveAlias } from "../../types/aliases.js";
import { callableType, signaturesOf, updateFunction } from "../../types/callables.js";
import {
  classOfInstance,
  defaultSpecialized,
  instanceOf,
  unknownSpecialized,
} from "../../types/classes.js";
import { mergeContexts } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { knownClass, knownInstance, objectType } from "../../types/known-classes.js";
import {
  found,
  type Lookup,
  mapLookup,
  NOT_FOUND,
  Policy,
  unionOfLookups,
} from "../../types/lookup.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import type { ClassLiteral, ClassType, Type, TypeVarType } from "../../types/model.js";
import { type Signature, updateSignature } from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import { isSelf, updateTypeVar, upperBoundOf } from "../../types/typevars.js";
import { genericContextOf } from "../hierarchy/traits.js";
import { classMemberOf, instanceMemberOf } from "./class-members.js";
import { classObjectMemberOf, namespaceMemberOf } from "./metaclass-members.js";

/** The lookup on an intersection, from those on its positive members. */
export function intersectionOfLookups(lookups: readonly Lookup[]): Lookup {
  const defined = lookups.filter((lookup) => lookup.type);
  if (defined.length <= 1) return defined[0] ?? NOT_FOUND;
  return found(intersection(defined.map((lookup) => lookup.type!)), {
    possiblyUndefined: defined.every((lookup) => lookup.possiblyUndefined),
    declared: defined.every((lookup) => lookup.declared),
    qualifiers: defined.reduce((bits, lookup) => bits | lookup.qualifiers, 0),
    definition: defined[0].definition,
  });
}

export function positiveMembersOf(type: Type): readonly Type[] {
  if (type.kind !== "intersection") return [type];
  return type.positive.length > 0 ? type.positive : [objectType()];
}

/** The instance type of a class object's metaclass. */
export function metaclassInstanceOf(classObject: Type): Type {
  return instanceTypeOf(metaTypeOf(classObject)) ?? knownInstance("type");
}

/** Looks into the class of every value that the type may stand for. */
function lookUpInClasses(given: Type, lookUp: (cls: ClassType) => Lookup, policy: number): Lookup {
  const type = resolveAlias(given);
  const recurse = (other: Type): Lookup => lookUpInClasses(other, lookUp, policy);
  switch (type.kind) {
    case "dynamic":
      return policy & Policy.NoDynamicBase ? NOT_FOUND : found(type);
    case "never":
      return found(type);
    case "instance":
      return lookUp(type.cls);
    case "protocol":
      return type.cls ? lookUp(type.cls) : recurse(objectType());
    case "typed-dict":
      return recurse(knownInstance("TypedDictFallback"));
    case "union":
      return unionOfLookups(type.members.map(recurse));
    case "intersection":
      return intersectionOfLookups(positiveMembersOf(type).map(recurse));
    case "typevar":
      return recurse(upperBoundOf(type));
    case "class":
    case "generic-alias":
    case "subclass-of":
      return recurse(metaclassInstanceOf(type));
    default:
      return recurse(fallbackInstanceOf(type) ?? objectType());
  }
}

/** The attribute as `type(value)` stores it: where Python looks for descriptors and special methods. */
export function memberOfTypeOf(type: Type, name: string, policy = 0): Lookup {
  if (type.kind === "instance") return namespaceMemberOf(type.cls, name, policy);
  return lookUpInClasses(type, (cls) => namespaceMemberOf(cls, name, policy), policy);
}

/** The attribute as an instance stores it. */
export function storedOnInstance(type: Type, name: string): Lookup {
  return lookUpInClasses(type, (cls) => instanceMemberOf(cls, name), Policy.NoDynamicBase);
}

/** A constructor that is read from a bare generic class is generic in the class's variables too. */
function withClassVariables(lookup: Lookup, cls: ClassLiteral, name: string): Lookup {
  const inherited = genericContextOf(cls);
  if (!inherited || lookup.type === classMemberOf(knownClass("object")!, name).type) return lookup;
  // `Self` may then be any specialization.
  const bounds = { upper: instanceOf(unknownSpecialized(cls)), constraints: undefined };
  const loosen = (variable: TypeVarType): Type | undefined =>
    isSelf(variable) ? updateTypeVar(variable, { bounds }) : undefined;
  const extend = (signatures: readonly Signature[]): Signature[] =>
    substituteSignatures(signatures, loosen).map((each) =>
      updateSignature(each, { context: mergeContexts(each.context, inherited) }),
    );
  return mapLookup(lookup, (type) => {
    if (type.kind === "function")
      return updateFunction(type, { mappedSignatures: extend(signaturesOf(type)) });
    return type.kind === "callable" ? callableType(extend(type.signatures), type.form) : type;
  });
}

/** The attribute as a class object or its ancestors store it. */
export function storedOnClassObject(classObject: Type, name: string, policy = 0): Lookup {
  if (classObject.kind === "class" && (name === "__new__" || name === "__init__"))
    return withClassVariables(classObjectMemberOf(classObject, name, policy), classObject, name);
  if (classObject.kind === "class" || classObject.kind === "generic-alias")
    return classObjectMemberOf(defaultSpecialized(classObject), name, policy);
  const instance = instanceTypeOf(classObject) ?? objectType();
  const cls = classOfInstance(instance);
  if (cls) return classObjectMemberOf(cls, name, policy);
  return lookUpInClasses(instance, (each) => classObjectMemberOf(each, name, policy), policy);
}

export function isClassObject(type: Type): boolean {
  return type.kind === "class" || type.kind === "generic-alias" || type.kind === "subclass-of";
}
