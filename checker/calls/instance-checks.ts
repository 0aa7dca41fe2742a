import { isSubclassOf } from "../members/index.js";
import { isSubtypeOf } from "../relations/index.js";
import { resolveAlias } from "../types/aliases.js";
import {
  classOfInstance,
  instanceOf,
  isClassType,
  originOf,
  unknownSpecialized,
} from "../types/classes.js";
import { intersection } from "../types/intersection.js";
import { knownInstance } from "../types/known-classes.js";
import { materialize } from "../types/materialize.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../types/meta.js";
import type { Type } from "../types/model.js";
import { LEGACY_ALIASES } from "../types/special-forms.js";
import { exactTupleOf, fixedTuple } from "../types/tuples.js";
import { upperBoundOf } from "../types/typevars.js";
import { membersOf } from "../types/union.js";
import { asCallables } from "./as-callable.js";
import { runtimeTypeOf } from "./comparison/index.js";

/** Whether `isinstance(value, classInfo)` is sure to be true. */
export function isAlwaysInstance(value: Type, classInfo: Type): boolean {
  const shape = exactTupleOf(classInfo);
  if (shape?.variable) return false;
  return isCovered(value, shape?.prefix ?? [classInfo], new Set());
}

/** Whether `isinstance(value, classInfo)` is sure to be false, because an earlier test excluded the class. */
export function isNeverInstance(value: Type, classInfo: Type): boolean {
  if (classInfo.kind !== "class") return false;
  const instances = materialize(instanceOf(unknownSpecialized(classInfo)), "top");
  return membersOf(resolveAlias(value)).every(
    (member) =>
      member.kind === "intersection" &&
      member.negative.some((excluded) => isSubtypeOf(instances, excluded)),
  );
}

function isCovered(type: Type, targets: readonly Type[], seen: Set<Type>): boolean {
  switch (type.kind) {
    case "alias":
      return seen.has(type) || isCovered(resolveAlias(type), targets, seen.add(type));
    case "union":
      return type.members.every((member) => isCovered(member, targets, seen));
    case "intersection":
      // `T & ~A`, with `T: A | B`, is a `B`.
      if (type.positive.some(({ kind }) => kind === "typevar" || kind === "newtype"))
        return isCovered(
          intersection(type.positive.map(runtimeTypeOf), type.negative),
          targets,
          seen,
        );
      return type.positive.some((member) => isCovered(member, targets, seen));
    case "typevar":
      return isCovered(upperBoundOf(type), targets, seen);
    case "dynamic":
    case "never":
      return false;
    default:
      return targets.some((target) => isInstanceOfTarget(type, target));
  }
}

function isInstanceOfTarget(type: Type, target: Type): boolean {
  if (target.kind === "special-form")
    return target.name.endsWith("Callable") && asCallables(type) !== undefined;
  if (target.kind !== "class") return false;
  if (target.known === "object") return true;
  const isClassObject = isClassType(type) || type.kind === "subclass-of";
  if (isClassObject && target.known === "type") return true;
  const instance = isClassObject
    ? instanceTypeOf(metaTypeOf(type))
    : (fallbackInstanceOf(type) ?? type);
  const cls = instance?.kind === "instance" ? classOfInstance(instance) : undefined;
  if (instance?.kind === "newtype") return isInstanceOfTarget(instance, target);
  return cls !== undefined && isSubclassOf(cls, originOf(target));
}

/** Special forms that `isinstance` or `issubclass` accepts at run time, though they are not classes. */
export function isValidClassInfo(type: Type, functionName: string): boolean {
  if (type.kind !== "special-form") return false;
  const { name } = type;
  if (name === "Any") return functionName === "issubclass";
  return (
    name.endsWith("Callable") ||
    Object.hasOwn(LEGACY_ALIASES, name) ||
    ["Tuple", "Type", "Protocol", "Generic"].includes(name)
  );
}

/** The second argument as the stub's annotation should see it: with classes for such forms. */
export function normalizeClassInfo(type: Type): Type {
  // `Any` is reported with a message of its own.
  if (isValidClassInfo(type, "issubclass")) return knownInstance("type");
  const shape = exactTupleOf(type);
  if (!shape || shape.variable) return type;
  return fixedTuple(shape.prefix.map(normalizeClassInfo));
}
