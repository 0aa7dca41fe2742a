import { query2, query3 } from "../../query/query.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { isClassType, originOf } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import { knownObject } from "../../types/known-objects.js";
import {
  found,
  type Lookup,
  LOOKUP_CYCLE,
  mapLookup,
  NOT_FOUND,
  orFallBack,
  Policy,
} from "../../types/lookup.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { isVariadicAlias, mroOf } from "../hierarchy/mro.js";
import { hasSlot } from "../hierarchy/slots.js";
import { upcalls } from "../upcalls.js";
import { augmentedDefault, augmentsOwnDefault, withAugmentations } from "./augmentations.js";
import { ownClassMember, ownInstanceMember, specializeLookup } from "./own-members.js";

/** The bits of a policy that matter along an MRO. */
const MRO_POLICIES =
  Policy.NoObjectFallback | Policy.NoTypeFallback | Policy.NoIntOrStr | Policy.NoDynamicBase;

function isSkipped({ known }: ClassLiteral, policy: number): boolean {
  if (known === "object") return (policy & Policy.NoObjectFallback) !== 0;
  if (known === "type") return (policy & Policy.NoTypeFallback) !== 0;
  return (known === "int" || known === "str") && (policy & Policy.NoIntOrStr) !== 0;
}

/** The descriptor methods of functions and properties, which the checker evaluates itself. */
function wrapperDescriptor({ known }: ClassLiteral, name: string): Lookup | undefined {
  const isWrapped =
    (known === "FunctionType" && name === "__get__") ||
    (known === "property" && (name === "__get__" || name === "__set__" || name === "__delete__"));
  return isWrapped
    ? found(knownObject({ form: "wrapper-descriptor", name, owner: known }))
    : undefined;
}

/** The base of `enum.property` repeats these, and on an instance they act as those of `property`. */
const PROPERTY_METHODS = new Set([
  "__init__",
  "__get__",
  "__set__",
  "__delete__",
  "getter",
  "setter",
  "deleter",
]);

function memberOfEntry(entry: Type, name: string, policy: number): Lookup {
  if (isClassType(entry)) {
    const cls = originOf(entry);
    if (isSkipped(cls, policy)) return NOT_FOUND;
    if (cls.known === "DynamicClassAttribute" && PROPERTY_METHODS.has(name)) return NOT_FOUND;
    return wrapperDescriptor(cls, name) ?? ownClassMember(entry, name);
  }
  return NOT_FOUND;
}

/** The first definition along the entries. A dynamic base before it may override it. */
export function memberAlong(entries: readonly Type[], name: string, policy: number): Lookup {
  let lookup = NOT_FOUND;
  let dynamic: Type | undefined;
  for (const entry of entries) {
    if (entry.kind === "dynamic") {
      if (!(policy & Policy.NoDynamicBase)) dynamic ??= entry;
      continue;
    }
    const own = memberOfEntry(entry, name, policy);
    if (!own.type) continue;
    lookup = orFallBack(lookup, () => own);
    if (!lookup.possiblyUndefined) break;
  }
  if (!dynamic) return lookup;
  return lookup.type
    ? found(intersection([lookup.type, dynamic]), { ...lookup, possiblyUndefined: false })
    : found(dynamic);
}

const inheritedMember: (cls: ClassLiteral, name: string, policy: number) => Lookup = query3(
  (cls: ClassLiteral, name: string, policy: number) =>
    withAugmentations(memberAlong(mroOf(cls), name, policy), cls, name, "cls"),
  LOOKUP_CYCLE,
);

/**
 * The attribute as the class or an ancestor stores it, before any descriptor acts. The members of
 * a bare generic class keep its type variables.
 */
export function classMemberOf(cls: ClassType, name: string, policy = 0): Lookup {
  if (isVariadicAlias(cls)) return memberAlong(mroOf(cls), name, policy);
  const initializer =
    name === "__init__" && cls.kind !== "class" && upcalls.specializedInitializer(cls);
  if (initializer) return found(initializer);
  if (cls.kind === "generic-alias" && cls.specialization.tuple) {
    const own = ownClassMember(cls, name);
    if (!own.possiblyUndefined) return own;
  }
  return specializeLookup(inheritedMember(originOf(cls), name, policy & MRO_POLICIES), cls);
}

function findInstanceMember(cls: ClassLiteral, name: string): Lookup {
  const inferred: Lookup[] = [];
  let hasOwnDefault = false;
  for (const entry of mroOf(cls)) {
    if (!isClassType(entry)) continue;
    const own = ownInstanceMember(entry, name);
    if (!own.type) {
      hasOwnDefault ||= augmentsOwnDefault(entry, name);
      continue;
    }
    if (own.declared && hasOwnDefault) break;
    // A declaration holds for what subclasses assign too.
    if (own.declared && !own.possiblyUndefined) {
      const overrides = inferred.filter((each) => each.declared).map((each) => each.type!);
      return mapLookup(own, (type) => union([...overrides, type]));
    }
    inferred.push(own);
  }
  if (inferred.length === 0)
    return hasSlot(cls, name) ? found(UNKNOWN) : augmentedDefault(cls, name);
  const { type: fromDefault } = augmentedDefault(cls, name);
  const assigned = found(union([fromDefault ?? NEVER, ...inferred.map((each) => each.type!)]), {
    possiblyUndefined: inferred.every((each) => each.possiblyUndefined),
    declared: inferred.every((each) => each.declared),
    qualifiers: inferred.reduce((bits, each) => bits | each.qualifiers, 0),
    definition: inferred[0].definition,
  });
  return classMemberOf(cls, name).declared
    ? assigned
    : withAugmentations(assigned, cls, name, "self");
}

const inheritedInstanceMember: (cls: ClassLiteral, name: string) => Lookup = query2(
  findInstanceMember,
  LOOKUP_CYCLE,
);

/** What an instance itself stores, by the declarations and assignments of its class and ancestors. */
export function instanceMemberOf(cls: ClassType, name: string): Lookup {
  return specializeLookup(inheritedInstanceMember(originOf(cls), name), cls);
}
