import { query2 } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { isClassType, originOf } from "../../types/classes.js";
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
import type { ClassType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { mapUnion, union } from "../../types/union.js";
import { customMetaclassOf } from "../hierarchy/metaclass.js";
import { mroOf } from "../hierarchy/mro.js";
import { classMemberOf, memberAlong } from "./class-members.js";
import { isDataDescriptor } from "./descriptors.js";
import {
  assignedInMethods,
  hasValueInBody,
  ownClassMember,
  specializeLookup,
} from "./own-members.js";

function findStored(metaclass: ClassType, name: string): Lookup {
  for (const entry of mroOf(metaclass)) {
    if (!isClassType(entry)) continue;
    const { origin, known } = originOf(entry);
    if (origin.kind !== "statement" || known === "type" || known === "object") continue;
    const { body } = origin;
    const assigned = assignedInMethods(body, name, "self");
    if (hasValueInBody(body, name)) {
      const { type } = ownClassMember(entry, name);
      if (!assigned.type || (type && isDataDescriptor(type, "possibly"))) return NOT_FOUND;
    }
    const declaration = body.places.get(name) ? semantics.declarationAtEnd(body, name) : NOT_FOUND;
    if (declaration.qualifiers & Qualifier.ClassVar) return NOT_FOUND;
    if (declaration.type) return specializeLookup(declaration, entry);
    if (assigned.type) {
      const qualifiers = assigned.qualifiers | Qualifier.ImplicitAttribute;
      return specializeLookup(found(assigned.type, { ...assigned, qualifiers }), entry);
    }
  }
  return NOT_FOUND;
}

const storedBy: (metaclass: ClassType, name: string) => Lookup = query2(findStored, LOOKUP_CYCLE);

/**
 * What the metaclass puts into the namespace of each class that it makes: an attribute that it
 * declares without a value, or that its methods assign through `cls`.
 */
export function storedByMetaclass(cls: ClassType, name: string): Lookup {
  const metaclass = customMetaclassOf(cls);
  return metaclass ? storedBy(metaclass, name) : NOT_FOUND;
}

function inheritedMember(cls: ClassType, name: string, policy: number): Lookup {
  return memberAlong(mroOf(cls).slice(1), name, policy);
}

/** A dynamic base may give instances any value, which hides all but a data descriptor. */
function shadowedByDynamicBase(lookup: Lookup, cls: ClassType, policy: number): Lookup {
  const dynamic = mroOf(cls).find((entry) => entry.kind === "dynamic");
  if (!dynamic || policy & (Policy.NoDynamicBase | Policy.NoInstanceFallback)) return lookup;
  return mapLookup(lookup, (type) =>
    mapUnion(resolveAlias(type), (member) => (isDataDescriptor(member) ? member : dynamic)),
  );
}

/** The attribute that instances find on their class. */
export function namespaceMemberOf(cls: ClassType, name: string, policy: number): Lookup {
  const stored = storedByMetaclass(cls, name);
  if (!stored.type) return classMemberOf(cls, name, policy);
  const { origin } = originOf(cls);
  let own = ownClassMember(cls, name);
  // A bare annotation describes the instances, and stores nothing in the class.
  const isBare = origin.kind === "statement" && !hasValueInBody(origin.body, name);
  if (isBare && !(own.qualifiers & Qualifier.ClassVar)) own = NOT_FOUND;
  const mayBeUnset =
    stored.possiblyUndefined || (stored.qualifiers & Qualifier.ImplicitAttribute) !== 0;
  const inherited = mayBeUnset ? inheritedMember(cls, name, policy) : NOT_FOUND;
  const lookup = inherited.type
    ? orFallBack({ ...stored, possiblyUndefined: true }, () => inherited)
    : stored;
  return orFallBack(own, () => shadowedByDynamicBase(lookup, cls, policy));
}

/** The attribute that the class object finds in its own namespace or an ancestor's. */
export function classObjectMemberOf(cls: ClassType, name: string, policy: number): Lookup {
  const stored = storedByMetaclass(cls, name);
  if (!stored.type) return classMemberOf(cls, name, policy);
  const own = ownClassMember(cls, name);
  // The metaclass runs after the class body, and overwrites what that merely assigned.
  const isOverwritten = !own.declared && (stored.qualifiers & Qualifier.ImplicitAttribute) !== 0;
  const first = isOverwritten
    ? stored
    : own.possiblyUndefined
      ? mapLookup(stored, (type) => union([type, own.type ?? type]))
      : own;
  return orFallBack(first, () => inheritedMember(cls, name, policy));
}
