import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import { query2 } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { originOf, specializationOf } from "../../types/classes.js";
import { knownClassOfInstance, knownInstance } from "../../types/known-classes.js";
import {
  found,
  type Lookup,
  LOOKUP_CYCLE,
  mapLookup,
  NOT_FOUND,
  orFallBack,
  Policy,
  Qualifier,
} from "../../types/lookup.js";
import type { ClassLiteral, ClassType, DynamicClass, Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { paramSpecOf } from "../../types/signature.js";
import { specialize } from "../../types/substitute.js";
import { mapUnion, union } from "../../types/union.js";
import { hasOwnSlot, hasSlot } from "../hierarchy/slots.js";
import { upcalls } from "../upcalls.js";
import { totalOrderingMember } from "./total-ordering.js";
import { tupleMember } from "./tuple-members.js";
import { memberOfTypeOf } from "./type-members.js";

function isDunder(name: string): boolean {
  return name.length > 4 && name.startsWith("__") && name.endsWith("__");
}

export function specializeLookup(lookup: Lookup, cls: ClassType): Lookup {
  return cls.kind === "class"
    ? lookup
    : mapLookup(lookup, (type) => specialize(type, cls.specialization));
}

/** Python reads these when it makes the class, so their exact values matter. */
const UNPROMOTED = new Set(["__slots__", "__match_args__"]);

/** An attribute that starts as `None` or `...` is surely meant to hold something else later. */
function promoteAttribute(type: Type): Type {
  const known = knownClassOfInstance(type);
  const isPlaceholder =
    known === "NoneType" || known === "EllipsisType" || known === "NotImplementedType";
  return isPlaceholder ? union([type, UNKNOWN]) : promote(type);
}

/** A special method takes `self`, even if it is only known to be a `Callable`. */
function asMethod(type: Type): Type {
  return mapUnion(type, (member) =>
    member.kind === "callable" &&
    member.form === "regular" &&
    member.signatures.every((each) => each.parameters.length > 0 && !paramSpecOf(each))
      ? callableType(member.signatures, "function")
      : member,
  );
}

/** The attribute as the methods of the class assign it through `self` or `cls`. */
export function assignedInMethods(body: Scope, name: string, receiver: "self" | "cls"): Lookup {
  return semanticIndex(body.file).attributeAssignments(body).has(name)
    ? semantics.implicitAttribute(body, name, receiver)
    : NOT_FOUND;
}

export function isAugmentedInMethods(body: Scope, name: string): boolean {
  const assignments = semanticIndex(body.file).attributeAssignments(body).get(name);
  return assignments?.some(({ definition }) => definition.kind === "augmented-assignment") ?? false;
}

/** Whether a statement of the body gives the name a value. A stub's `x: int` does not. */
export function hasValueInBody(body: Scope, name: string): boolean {
  const definitions = body.places.get(name)?.definitions;
  if (!definitions) return false;
  if (definitions.every((each) => each.kind === "annotated-assignment" && !each.statement.value))
    return false;
  return semantics.bindingAtEnd(body, name).type !== undefined;
}

function memberOfBody(body: Scope, name: string): Lookup {
  let lookup = body.places.get(name)?.isLocal ? semantics.symbolAtEnd(body, name) : NOT_FOUND;
  if (!lookup.type) return assignedInMethods(body, name, "cls");
  const isExact = body.file.source.isStub || UNPROMOTED.has(name);
  if (!isExact && !lookup.declared && !(lookup.qualifiers & Qualifier.Final))
    lookup = mapLookup(lookup, promoteAttribute);
  return isDunder(name) ? mapLookup(lookup, asMethod) : lookup;
}

function memberOfNamespace(origin: DynamicClass, name: string): Lookup {
  if (origin.kind !== "type") return NOT_FOUND;
  const member = origin.members?.get(name);
  if (member) return found(member.type, { declared: true });
  return origin.open ? found(UNKNOWN) : NOT_FOUND;
}

function slotDescriptor(name: string): Lookup {
  return found(
    knownInstance(name === "__weakref__" ? "GetSetDescriptorType" : "MemberDescriptorType"),
  );
}

/** A slot's descriptor stands in the class, whatever the annotation of its value. */
function isSlot(cls: ClassLiteral, name: string, fromBody: Lookup): boolean {
  if (fromBody.definition?.kind === "function") return false;
  if (cls.known || name === "__slots__") return false;
  const { origin } = cls;
  const isBareAnnotation =
    fromBody.declared && origin.kind === "statement" && !hasValueInBody(origin.body, name);
  if (hasOwnSlot(cls, name)) return true;
  // A subclass that declares a descriptor means that one to replace the inherited slot.
  return (
    isBareAnnotation &&
    hasSlot(cls, name) &&
    !memberOfTypeOf(fromBody.type!, "__get__", Policy.NoDynamicBase).type
  );
}

const unspecializedClassMember: (cls: ClassLiteral, name: string) => Lookup = query2(
  (cls: ClassLiteral, name: string) => {
    const { origin } = cls;
    const fromBody =
      origin.kind === "statement"
        ? memberOfBody(origin.body, name)
        : memberOfNamespace(origin, name);
    const lookup =
      cls.known === "object" ? fromBody : upcalls.featureClassMember(cls, name, fromBody);
    if (isSlot(cls, name, lookup)) return slotDescriptor(name);
    return lookup.type ? lookup : totalOrderingMember(cls, name);
  },
  LOOKUP_CYCLE,
);

/** What the class's own namespace holds, leaving its bases aside. */
export function ownClassMember(cls: ClassType, name: string): Lookup {
  const shape = specializationOf(cls)?.tuple;
  const synthesized = shape && tupleMember(shape, name);
  if (synthesized) return found(synthesized, { declared: true });
  return specializeLookup(unspecializedClassMember(originOf(cls), name), cls);
}

function instanceMemberOfBody(cls: ClassLiteral, body: Scope, name: string): Lookup {
  const place = body.places.get(name);
  if (place?.isDeclared && place.definitions.every(({ kind }) => kind === "function"))
    return NOT_FOUND;
  const declaration = place?.isDeclared ? semantics.declarationAtEnd(body, name) : NOT_FOUND;
  if (!declaration.type) return assignedInMethods(body, name, "self");
  if (declaration.qualifiers & Qualifier.ClassVar) return NOT_FOUND;
  // A method, or a nested class, says nothing of what an instance holds.
  if (declaration.definition && declaration.definition.kind !== "annotated-assignment")
    return NOT_FOUND;
  const declared = {
    ...semantics.symbolAtEnd(body, name),
    possiblyUndefined: declaration.possiblyUndefined,
  };
  if (semantics.bindingAtEnd(body, name).type && !hasSlot(cls, name)) {
    if (!assignedInMethods(body, name, "self").type) return NOT_FOUND;
  }
  return orFallBack(declared, () => assignedInMethods(body, name, "self"));
}

const unspecializedInstanceMember: (cls: ClassLiteral, name: string) => Lookup = query2(
  (cls: ClassLiteral, name: string) => {
    const { origin } = cls;
    const fromBody =
      origin.kind === "statement" ? instanceMemberOfBody(cls, origin.body, name) : NOT_FOUND;
    return cls.known ? fromBody : upcalls.featureInstanceMember(cls, name, fromBody);
  },
  LOOKUP_CYCLE,
);

/** What the class itself says that its instances store. */
export function ownInstanceMember(cls: ClassType, name: string): Lookup {
  return specializeLookup(unspecializedInstanceMember(originOf(cls), name), cls);
}
