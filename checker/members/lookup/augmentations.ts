import { isClassType, originOf, specializationOf } from "../../types/classes.js";
import { found, type Lookup, NOT_FOUND } from "../../types/lookup.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { specialize } from "../../types/substitute.js";
import { exactTupleOf } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { mroOf } from "../hierarchy/mro.js";
import { upcalls } from "../upcalls.js";
import { classMemberOf } from "./class-members.js";
import { isDataDescriptor } from "./descriptors.js";
import { hasValueInBody, isAugmentedInMethods } from "./own-members.js";

function nestingDepthOf(type: Type): number {
  const parts =
    type.kind === "union"
      ? type.members
      : type.kind === "instance"
        ? specializationOf(type.cls)?.types
        : undefined;
  return Math.max(0, ...(parts ?? []).map(nestingDepthOf)) + (type.kind === "union" ? 0 : 1);
}

/** `self.count += 1` defines nothing, but may change the type of what is defined elsewhere. */
function augmentationsOf(
  cls: ClassLiteral,
  name: string,
  receiver: "self" | "cls",
  initial: Type,
): Type[] {
  const results = mroOf(cls).flatMap((entry) => {
    const origin = isClassType(entry) ? originOf(entry).origin : undefined;
    if (origin?.kind !== "statement" || origin.definition.file.source.isStub) return [];
    const type = upcalls.augmentedAttribute(origin.body, name, receiver);
    return type ? membersOf(specialize(type, specializationOf(entry as ClassType))) : [];
  });
  // An operator that nests its operand would do so without end. Deeper results become errors.
  return results.filter(
    (type) => exactTupleOf(type) || nestingDepthOf(type) <= nestingDepthOf(initial) + 1,
  );
}

export function withAugmentations(
  lookup: Lookup,
  cls: ClassLiteral,
  name: string,
  receiver: "self" | "cls",
): Lookup {
  if (!lookup.type || lookup.declared) return lookup;
  const results = augmentationsOf(cls, name, receiver, lookup.type);
  return results.length > 0 ? found(union([lookup.type, ...results]), lookup) : lookup;
}

/** An augmented assignment may read an undeclared default from the class, and store on the instance. */
export function augmentedDefault(cls: ClassLiteral, name: string): Lookup {
  const onClass = classMemberOf(cls, name);
  if (!onClass.type || onClass.declared) return NOT_FOUND;
  const results = augmentationsOf(cls, name, "self", onClass.type);
  return results.length === 0 || isDataDescriptor(onClass.type, "possibly")
    ? NOT_FOUND
    : found(union(results), { possiblyUndefined: true });
}

/** A class that both sets a default and augments it makes no use of an inherited declaration. */
export function augmentsOwnDefault(cls: ClassType, name: string): boolean {
  const { origin } = originOf(cls);
  return (
    origin.kind === "statement" &&
    isAugmentedInMethods(origin.body, name) &&
    hasValueInBody(origin.body, name)
  );
}
