import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { classOfInstance, defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import { found, type Lookup, mapLookup, NOT_FOUND } from "../../types/lookup.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import type { ClassType, SuperType, Type } from "../../types/model.js";
import { parameter, signature } from "../../types/signature.js";
import { upperBoundOf } from "../../types/typevars.js";
import { isForm } from "../hierarchy/bases.js";
import { metaclassOf } from "../hierarchy/metaclass.js";
import { isSameClass, mroOf } from "../hierarchy/mro.js";
import { memberAlong } from "./class-members.js";
import { descriptorGet, type FailureLog } from "./descriptors.js";
import { bindAttributeSelf } from "./precedence.js";
import { isClassObject } from "./type-members.js";

/** The class that an instance is known to have, through type variables and literals. */
function nominalClassOf(given: Type): ClassType | undefined {
  const type = resolveAlias(given);
  if (type.kind === "typevar") return nominalClassOf(upperBoundOf(type));
  const fallback = fallbackInstanceOf(type);
  return fallback ? nominalClassOf(fallback) : classOfInstance(type);
}

export interface SuperSearch {
  /** The part of the MRO that follows the pivot. */
  readonly entries: readonly Type[];
  /** The owner is the class whose MRO is searched, and not an instance of it. */
  readonly isClassAccess: boolean;
}

function entriesAfter(pivot: Type, cls: ClassType): readonly Type[] | undefined {
  const entries = mroOf(cls);
  const at = entries.findIndex((entry) =>
    isClassType(entry) && isClassType(pivot)
      ? isSameClass(originOf(entry), originOf(pivot))
      : entry === pivot,
  );
  if (at >= 0) return entries.slice(at + 1);
  return entries.some((entry) => entry.kind === "dynamic") ? [UNKNOWN] : undefined;
}

/** Where `super(pivot, owner)` looks, or undefined if the owner is no instance or subclass of the pivot. */
export function superSearchOf(pivot: Type, owner: Type): SuperSearch | undefined {
  if (!isClassObject(owner)) {
    const cls = nominalClassOf(owner);
    const entries = cls && entriesAfter(pivot, cls);
    return entries && { entries, isClassAccess: false };
  }
  const cls = isClassType(owner)
    ? defaultSpecialized(owner)
    : nominalClassOf(instanceTypeOf(owner)!);
  if (!cls) return { entries: [UNKNOWN], isClassAccess: true };
  const entries = entriesAfter(pivot, cls);
  if (entries) return { entries, isClassAccess: true };
  const metaclass = metaclassOf(cls);
  const inMetaclass = isClassType(metaclass) ? entriesAfter(pivot, metaclass) : [UNKNOWN];
  return inMetaclass && { entries: inMetaclass, isClassAccess: false };
}

/** Typeshed does not declare the method by which `Generic` makes its subclasses subscriptable. */
function genericClassGetItem(owner: Type): Lookup {
  const parameters = [parameter("positional-only", "item", UNKNOWN)];
  return found(callableType([signature({ parameters, returnType: owner })]));
}

export function superMember(
  { pivot, owner }: SuperType,
  name: string,
  policy: number,
  log: FailureLog,
): Lookup {
  if (owner.kind === "dynamic") return found(owner);
  if (pivot.kind === "dynamic") return found(UNKNOWN);
  const search = superSearchOf(pivot, owner);
  if (!search) return NOT_FOUND;
  const { entries, isClassAccess } = search;
  const lookup = memberAlong(entries, name, policy);
  if (
    !lookup.type &&
    name === "__class_getitem__" &&
    entries.some((entry) => isForm(entry, "Generic"))
  )
    return genericClassGetItem(isClassAccess ? owner : metaTypeOf(owner));
  return mapLookup(lookup, (stored) => {
    const attribute = bindAttributeSelf(stored, isClassAccess ? instanceTypeOf(owner)! : owner);
    const bound = isClassAccess
      ? descriptorGet(attribute, undefined, owner, log)
      : descriptorGet(attribute, owner, () => metaTypeOf(owner), log);
    return bound ?? attribute;
  });
}
