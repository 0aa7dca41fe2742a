/** Narrowing by the runtime class of a value: `isinstance`, `issubclass` and `type(x) is C`. */
import { isDisjointFrom, isSubtypeOf } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { classOfInstance, instanceOf, unknownSpecialized } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import {
  isNone,
  knownClass,
  type KnownClassName,
  knownInstance,
  objectType,
} from "../../types/known-classes.js";
import type { KnownObjectOf } from "../../types/known-objects.js";
import { materialize } from "../../types/materialize.js";
import { instanceTypeOf, subclassOf } from "../../types/meta.js";
import type { ClassLiteral, SpecialFormType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { gradualSignature } from "../../types/signature.js";
import { LEGACY_ALIASES } from "../../types/special-forms.js";
import { elementsOf } from "../../types/tuples.js";
import { membersOf, union } from "../../types/union.js";
import { specializeFromSubject } from "./specialize.js";
import {
  exclude,
  facetsOf,
  mapMembers,
  restrict,
  shrinkMembers,
  underlyingTypeOf,
} from "./sets.js";

/** One class that a value is tested against. */
export interface ClassTarget {
  /** Every instance, whatever its type arguments. */
  readonly instances: Type;
  readonly cls: ClassLiteral | undefined;
  /** For `Callable`: what is known of a value that passes. */
  readonly gradual?: Type;
  /** False for `type[C]`, which may be a subclass: failing the test then says nothing. */
  readonly isExact: boolean;
}

export interface ClassTestOptions {
  /** The test is `issubclass`. */
  readonly ofClasses: boolean;
  /** `strict-generic-narrowing`: unknown type arguments are never taken to be gradual. */
  readonly strict: boolean;
  /** A TypedDict that passes the test of a protocol gains its methods, such as `clear`. */
  readonly addsProtocols?: boolean;
}

function allInstancesOf(cls: ClassLiteral): Type {
  if (!semantics.genericContextOf(cls)) return instanceOf(cls);
  return materialize(instanceOf(unknownSpecialized(cls)), "top");
}

function targetOfClass(cls: ClassLiteral, isExact = true): ClassTarget {
  return { instances: allInstancesOf(cls), cls, isExact };
}

export function targetOfKnownClass(name: KnownClassName): ClassTarget {
  const cls = knownClass(name);
  return cls ? targetOfClass(cls) : { instances: UNKNOWN, cls, isExact: false };
}

function targetOfForm({ name }: SpecialFormType): ClassTarget | undefined {
  if (name === "Callable" || name === "AbcCallable") {
    const gradual = callableType([gradualSignature(UNKNOWN, UNKNOWN)]);
    return { instances: materialize(gradual, "top"), cls: undefined, gradual, isExact: true };
  }
  if (name === "Tuple" || name === "Type")
    return targetOfKnownClass(name === "Tuple" ? "tuple" : "type");
  const aliased = (LEGACY_ALIASES as Partial<Record<string, KnownClassName>>)[name];
  return aliased && targetOfKnownClass(aliased);
}

function targetsOfAll(types: readonly Type[]): ClassTarget[] | undefined {
  const targets = types.map(targetsOf);
  return targets.every((each) => each !== undefined) ? targets.flat() : undefined;
}

/** The operands of `A | B` are kept as values; of `Union[A, B]`, only the meaning is. */
function targetsOfUnion({ type, types }: KnownObjectOf<"union">): ClassTarget[] | undefined {
  if (types)
    return targetsOfAll(types.map((each) => (isNone(each) ? classOfInstance(each)! : each)));
  const classes = membersOf(type).map(classOfInstance);
  if (!classes.every((cls) => cls !== undefined)) return undefined;
  return classes.map((cls) => targetOfClass(cls.kind === "class" ? cls : cls.origin));
}

function inexact(target: ClassTarget): ClassTarget {
  return { ...target, isExact: false };
}

/** The classes in a second argument of `isinstance`. Undefined if it is not a valid one. */
export function targetsOf(given: Type): ClassTarget[] | undefined {
  const classInfo = resolveAlias(given);
  switch (classInfo.kind) {
    case "class":
      return [targetOfClass(classInfo)];
    case "dynamic":
      return [{ instances: classInfo, cls: undefined, isExact: false }];
    case "subclass-of": {
      const { instance } = classInfo;
      const cls = classOfInstance(instance);
      if (!cls) return [{ instances: instance, cls, isExact: false }];
      return cls.kind === "class" ? [targetOfClass(cls, false)] : undefined;
    }
    case "special-form": {
      const target = targetOfForm(classInfo);
      return target && [target];
    }
    case "known-object":
      return classInfo.object.form === "union" ? targetsOfUnion(classInfo.object) : undefined;
    case "union":
      return targetsOfAll(classInfo.members)?.map(inexact);
    case "intersection": {
      const parts = classInfo.positive.map(targetsOf).filter((each) => each !== undefined);
      if (parts.length <= 1) return parts[0];
      const instances = parts.map((targets) => union(targets.map((each) => each.instances)));
      return [{ instances: intersection(instances), cls: undefined, isExact: false }];
    }
    default: {
      const underlying = underlyingTypeOf(classInfo);
      if (underlying) return targetsOf(underlying);
      const shape = semantics.tupleShapeOf(classInfo);
      if (!shape) return undefined;
      const targets = targetsOfAll(elementsOf(shape));
      return shape.variable ? targets?.map(inexact) : targets;
    }
  }
}

export function narrowByClassInfo(
  type: Type,
  classInfo: Type,
  isPositive: boolean,
  options: ClassTestOptions,
): Type {
  const targets = targetsOf(classInfo);
  if (!targets) return type;
  if (isPositive) return union(targets.map((target) => keepInstances(type, target, options)));
  return targets.reduce(
    (rest, target) =>
      target.instances.kind === "dynamic"
        ? restrict(rest, target.instances)
        : dropInstances(rest, target, options.ofClasses),
    type,
  );
}

function isTypedDictLike(member: Type): boolean {
  return facetsOf(member).some((facet) =>
    membersOf(facet).every((each) => each.kind === "typed-dict"),
  );
}

/** A TypedDict is a `dict` at runtime, though it is no subtype of one. */
export function isAlwaysInstance(member: Type, { instances }: ClassTarget): boolean {
  if (isSubtypeOf(member, instances)) return true;
  return (
    isTypedDictLike(member) &&
    isSubtypeOf(knownInstance("dict", [knownInstance("str"), objectType()]), instances)
  );
}

function classesOf(instances: Type): Type {
  if (instances.kind === "dynamic") return instances;
  if (instances.kind === "callable") return objectType();
  return mapMembers(instances, (member) =>
    member.kind === "intersection"
      ? intersection(member.positive.map(classesOf))
      : subclassOf(member),
  );
}

/** The part of `type` that passes the test. */
export function keepInstances(type: Type, target: ClassTarget, options: ClassTestOptions): Type {
  const { cls, gradual, instances } = target;
  const isGeneric = cls !== undefined && semantics.genericContextOf(cls) !== undefined;
  const wrap = (instance: Type): Type => (options.ofClasses ? classesOf(instance) : instance);
  if (!isGeneric && !gradual && instances.kind !== "protocol")
    return restrict(type, wrap(instances));
  return mapMembers(type, (member) => {
    const instance = options.ofClasses ? (instanceTypeOf(member) ?? objectType()) : member;
    const addsMethods = options.addsProtocols && instances.kind === "protocol";
    if (addsMethods ? isSubtypeOf(instance, instances) : isAlwaysInstance(instance, target))
      return member;
    if (isDisjointFrom(instance, instances)) return NEVER;
    if (options.strict) return restrict(member, wrap(instances));
    const specialized = isGeneric ? specializeFromSubject(cls, instance) : (gradual ?? instances);
    return restrict(member, wrap(specialized));
  });
}

/** The part of `type` that fails the test. */
export function dropInstances(type: Type, target: ClassTarget, ofClasses = false): Type {
  if (!target.isExact) return type;
  if (!ofClasses) {
    return shrinkMembers(type, (member) =>
      isAlwaysInstance(member, target) ? NEVER : exclude(member, target.instances),
    );
  }
  if (target.gradual) return type;
  return mapMembers(type, (member) => {
    const instance = instanceTypeOf(member);
    const isSubclass = instance && isSubtypeOf(instance, target.instances);
    return isSubclass ? NEVER : exclude(member, classesOf(target.instances));
  });
}

/** `type(x) is classObject`. Only a final class has no subclass whose instances fail the test. */
export function narrowByExactClass(type: Type, classObject: Type, isPositive: boolean): Type {
  const cls = soleClassOf(classObject);
  if (!cls) return type;
  const target = targetOfClass(cls);
  if (isPositive) return keepInstances(type, target, { ofClasses: false, strict: true });
  return semantics.isFinalClass(cls) ? dropInstances(type, target) : type;
}

function soleClassOf(given: Type): ClassLiteral | undefined {
  const type = resolveAlias(given);
  if (type.kind === "class") return type;
  if (type.kind === "typevar") return soleClassOf(underlyingTypeOf(type) ?? objectType());
  if (type.kind !== "subclass-of") return undefined;
  const cls = classOfInstance(underlyingTypeOf(type.instance) ?? type.instance);
  return cls?.kind === "class" ? cls : undefined;
}
