import { isSubclassOf } from "../members/index.js";
import { resolveAlias } from "../types/aliases.js";
import { classOfInstance, isClassType, originOf } from "../types/classes.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../types/meta.js";
import type { Type } from "../types/model.js";
import { exactTupleOf } from "../types/tuples.js";
import { upperBoundOf } from "../types/typevars.js";
import { asCallables } from "./as-callable.js";

/** Whether `isinstance(value, classInfo)` is sure to be true. */
export function isAlwaysInstance(value: Type, classInfo: Type): boolean {
  const shape = exactTupleOf(classInfo);
  if (shape?.variable) return false;
  return isCovered(value, shape?.prefix ?? [classInfo], new Set());
}

function isCovered(type: Type, targets: readonly Type[], seen: Set<Type>): boolean {
  switch (type.kind) {
    case "alias":
      return seen.has(type) || isCovered(resolveAlias(type), targets, seen.add(type));
    case "union":
      return type.members.every((member) => isCovered(member, targets, seen));
    case "intersection":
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
  const instance = isClassObject
    ? instanceTypeOf(metaTypeOf(type))
    : (fallbackInstanceOf(type) ?? type);
  const cls = instance?.kind === "instance" ? classOfInstance(instance) : undefined;
  if (instance?.kind === "newtype") return isInstanceOfTarget(instance, target);
  return cls !== undefined && isSubclassOf(cls, originOf(target));
}
