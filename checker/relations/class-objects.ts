import {
  classOfInstance,
  defaultSpecialized,
  instanceOf,
  isClassType,
  originOf,
} from "../types/classes.js";
import { knownClass, knownInstance, objectType } from "../types/known-classes.js";
import { fallbackInstanceOf, subclassOf } from "../types/meta.js";
import type { ClassType, InstanceType, SubclassOfType, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { upperBoundOf } from "../types/typevars.js";
import { mapUnion } from "../types/union.js";
import type { Comparison } from "./comparison.js";
import { ALWAYS, type ConstraintSet, UNSATISFIABLE, when } from "./constraints/constraint-set.js";
import { relateClasses, relateThroughBase } from "./nominal.js";
import { relateToMetaProtocol } from "./protocols/meta-protocol.js";
import { upcalls } from "./upcalls.js";

export type ClassObject = ClassType | SubclassOfType;

export function isClassObject(type: Type): type is ClassObject {
  return type.kind === "class" || type.kind === "generic-alias" || type.kind === "subclass-of";
}

/** The instance type that a class object has as a value, or undefined if its metaclass is unknown. */
export function knownMetaclassInstance(source: ClassObject): Type | undefined {
  if (source.kind !== "subclass-of") {
    const metaclass = semantics.metaclassOf(source);
    return isClassType(metaclass) ? instanceOf(metaclass) : undefined;
  }
  const { instance } = source;
  if (instance.kind === "dynamic") return undefined;
  if (instance.kind === "instance") return knownMetaclassInstance(instance.cls);
  if (instance.kind !== "typevar") return knownInstance("type");
  return mapUnion(subclassOf(upperBoundOf(instance)), (each) =>
    isClassObject(each) ? (knownMetaclassInstance(each) ?? knownInstance("type")) : each,
  );
}

/** A class object fits what its metaclass does. An unknown one may be any subclass of `type`. */
export function relateClassToInstance(
  c: Comparison,
  source: ClassObject,
  target: InstanceType,
): ConstraintSet {
  const { known } = originOf(target.cls);
  if (known === "type" || (known === "GenericAlias" && source.kind === "generic-alias"))
    return ALWAYS;
  const metaclass = knownMetaclassInstance(source);
  if (metaclass) return c.relate(metaclass, target);
  return when(c.isAssignability && isMetaclassInstance(target));
}

export function isMetaclassInstance(type: Type): boolean {
  const typeClass = knownClass("type");
  return (
    type.kind === "instance" &&
    typeClass !== undefined &&
    (upcalls.baseSpecialization(type.cls, typeClass) !== undefined ||
      upcalls.hasDynamicBase(type.cls))
  );
}

export function relateToSubclassOf(
  c: Comparison,
  source: Type,
  target: SubclassOfType,
): ConstraintSet {
  const wanted = target.instance;
  if (!isClassObject(source)) {
    if (source.kind !== "instance") {
      const fallback = fallbackInstanceOf(source);
      return fallback ? c.relate(fallback, target) : UNSATISFIABLE;
    }
    if (!isMetaclassInstance(source)) return UNSATISFIABLE;
    if (wanted.kind === "dynamic" || c.infers(wanted)) return c.relate(objectType(), wanted);
    return UNSATISFIABLE;
  }
  const given =
    source.kind === "subclass-of" ? source.instance : instanceOf(defaultSpecialized(source));
  if (wanted.kind === "typevar" || wanted.kind === "dynamic" || given.kind === "dynamic")
    return c.relate(given, wanted);
  if (given.kind === "typevar") {
    if (c.infers(given)) return c.relate(given, wanted);
    return c.relate(subclassOf(upperBoundOf(given)), target);
  }
  if (wanted.kind === "protocol") return relateToMetaProtocol(c, source, given, wanted);
  const [from, to] = [classOfInstance(given), classOfInstance(wanted)];
  return from && to ? relateClasses(c, from, to) : c.relate(given, wanted);
}

/** The target is one class object, which is also what `type[C]` means for a final `C`. */
export function relateToClassObject(c: Comparison, source: Type, target: ClassType): ConstraintSet {
  if (source.kind === "subclass-of") {
    const { instance } = source;
    if (instance.kind === "dynamic") return when(c.isAssignability);
    if (c.infers(instance)) return c.relate(instance, instanceOf(target));
    return instance.kind === "typevar"
      ? c.relate(subclassOf(upperBoundOf(instance)), target)
      : UNSATISFIABLE;
  }
  if (!isClassType(source)) return UNSATISFIABLE;
  const [from, to] = [originOf(source), originOf(target)];
  if (from !== to) return when(from.origin === to.origin);
  if (target.kind === "class")
    return source === target ? ALWAYS : when(c.isAssignability && semantics.isFinalClass(target));
  return relateThroughBase(c, defaultSpecialized(source), target) ?? UNSATISFIABLE;
}
