import { isSubclassOf } from "../members/index.js";
import { resolveAlias } from "../types/aliases.js";
import { classOfInstance, isClassType, originOf } from "../types/classes.js";
import { knownInstance } from "../types/known-classes.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../types/meta.js";
import type { Type } from "../types/model.js";
import { LEGACY_ALIASES } from "../types/special-forms.js";
import { exactTupleOf, fixedTuple } from "../types/tuples.js";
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
export function normalizeClassInfo(type: Type, functionName: string): Type {
  if (isValidClassInfo(type, functionName)) return knownInstance("type");
  const shape = exactTupleOf(type);
  if (!shape || shape.variable) return type;
  return fixedTuple(shape.prefix.map((element) => normalizeClassInfo(element, functionName)));
}
