import { derived } from "../query/intern.js";
import { resolveAlias } from "./aliases.js";
import { ANY, NEVER, UNKNOWN } from "./atoms.js";
import { instanceOf, isClassType, originOf } from "./classes.js";
import { intersection } from "./intersection.js";
import {
  isObject,
  knownClassObject,
  knownClassOfInstance,
  knownGenericClass,
  knownInstance,
  objectType,
} from "./known-classes.js";
import { knownObjectFallback } from "./known-objects.js";
import { isLiteral, literalFallback } from "./literals.js";
import type {
  ClassType,
  InstanceType,
  IntersectionType,
  SubclassOfType,
  Type,
  TypeVarType,
} from "./model.js";
import { semantics } from "./semantics.js";
import { classOfForm } from "./special-forms.js";
import { boundsOf, isSelf, typeVarDeclaration, updateTypeVar, upperBoundOf } from "./typevars.js";
import { filterUnion, mapUnion, union } from "./union.js";

const bareTypeOf = derived((cls: ClassType, id): Type => ({ kind: "instance", id, flags: 0, cls }));

/**
 * The annotation `type`. It prints and narrows as `type[object]` does, but the typing specification
 * makes it as lenient as `type[Any]` in assignments and attribute access.
 */
export function isBareType(type: Type): boolean {
  return knownClassOfInstance(type) === "type" && type === bareTypeOf((type as InstanceType).cls);
}

/** `type[Any]` for the annotation `type`, and otherwise the type itself. */
export function spellOutBareType(type: Type): Type {
  return isBareType(type) ? subclassOf(ANY) : type;
}

/** The type that a class means as an annotation: `float` also admits `int`, and `complex` both. */
export function annotatedInstanceOf(cls: ClassType): Type {
  const known = cls.kind === "class" ? cls.known : undefined;
  if (known === "type") return bareTypeOf(cls);
  if (known === "float") return union([knownInstance("int"), instanceOf(cls)]);
  if (known === "complex")
    return union([knownInstance("int"), knownInstance("float"), instanceOf(cls)]);
  return instanceOf(cls);
}

const wrapSubclassOf = derived((instance: Type, id): SubclassOfType => ({
  kind: "subclass-of",
  id,
  flags: instance.flags,
  instance,
}));

/** `type[X]`. A final class has no subclasses, and `type[object]` is `type`. */
export function subclassOf(type: Type): Type {
  const instance = resolveAlias(type);
  switch (instance.kind) {
    case "dynamic":
    case "typevar":
    case "protocol":
    case "typed-dict":
      return wrapSubclassOf(instance);
    case "instance":
      if (isObject(instance)) return knownInstance("type");
      return semantics.isFinalClass(originOf(instance.cls))
        ? instance.cls
        : wrapSubclassOf(instance);
    case "union":
      return mapUnion(instance, subclassOf);
    default:
      return metaTypeOf(instance);
  }
}

/** The ordinary instance type behind a type that says more than a class does. */
export function fallbackInstanceOf(type: Type): Type | undefined {
  if (isLiteral(type)) return literalFallback(type);
  switch (type.kind) {
    case "literal-string":
      return literalFallback(type);
    case "function":
      return knownInstance("FunctionType");
    case "bound-method":
      return knownInstance("MethodType");
    case "callable":
      return type.form === "function" ? knownInstance("FunctionType") : undefined;
    case "property":
      return type.cls ? instanceOf(type.cls) : knownInstance("property");
    case "super":
      return knownInstance("super");
    case "module":
      return knownInstance("ModuleType");
    case "type-guard":
      return knownInstance("bool");
    case "special-form":
      return knownInstance(classOfForm(type.name));
    case "known-object":
      return knownObjectFallback(type.object);
    case "newtype":
      return semantics.newTypeBase(type);
    case "always-truthy":
    case "always-falsy":
    case "type-form":
      return objectType();
    default:
      return undefined;
  }
}

/** The type of `type(x)`, for an `x` of this type. */
export function metaTypeOf(given: Type): Type {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "never":
      return NEVER;
    case "dynamic":
    case "typevar":
    case "instance":
      return subclassOf(type);
    case "typed-dict":
      return knownGenericClass("dict", [knownInstance("str"), objectType()]) ?? subclassOf(UNKNOWN);
    case "protocol":
      return type.cls ? subclassOf(type) : knownInstance("type");
    case "union":
      return mapUnion(type, metaTypeOf);
    case "intersection":
      return type.positive.length === 0
        ? knownInstance("type")
        : intersection([...type.positive, ...narrowedBounds(type)].map(metaTypeOf));
    case "class":
    case "generic-alias":
      return semantics.metaclassOf(type);
    case "subclass-of":
      return metaTypeOfSubclass(type.instance);
    case "newtype":
      return metaTypeOf(semantics.newTypeBase(type));
    case "module":
      return knownClassObject("ModuleType");
    default: {
      const fallback = fallbackInstanceOf(type);
      if (!fallback || isObject(fallback)) return knownInstance("type");
      return fallback.kind === "instance" ? fallback.cls : subclassOf(fallback);
    }
  }
}

/** With `T: A | None`, a `T & ~None` is also an `A`. */
function narrowedBounds({ positive, negative }: IntersectionType): Type[] {
  return positive.flatMap((each) => {
    const bound = each.kind === "typevar" ? resolveAlias(upperBoundOf(each)) : undefined;
    if (bound?.kind !== "union") return [];
    const left = filterUnion(
      bound,
      (member) => !negative.some((excluded) => semantics.isSubtypeOf(member, excluded)),
    );
    return left === bound ? [] : [left];
  });
}

function metaTypeOfSubclass(instance: Type): Type {
  if (instance.kind === "dynamic") return subclassOf(instance);
  if (instance.kind === "typevar") return metaTypeOf(subclassOf(upperBoundOf(instance)));
  const cls = "cls" in instance && instance.cls;
  const metaclass = cls ? semantics.metaclassOf(cls) : knownClassObject("type");
  return isClassType(metaclass) ? subclassOf(instanceOf(metaclass)) : subclassOf(UNKNOWN);
}

/** The type of the instances of a class object, or undefined if `type` is not one. */
export function instanceTypeOf(given: Type): Type | undefined {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "dynamic":
    case "never":
      return type;
    case "class":
    case "generic-alias":
      return instanceOf(type);
    case "subclass-of":
      return type.instance;
    case "instance":
      return knownClassOfInstance(type) === "type" ? objectType() : undefined;
    case "union": {
      const instances = type.members.map(instanceTypeOf);
      return instances.every((each) => each !== undefined) ? union(instances) : undefined;
    }
    case "intersection": {
      const instances = type.positive.map(instanceTypeOf).filter((each) => each !== undefined);
      return instances.length > 0 ? intersection(instances) : undefined;
    }
    case "typevar": {
      const { upper, constraints } = boundsOf(type);
      const bound = upper || constraints ? instanceTypeOf(upperBoundOf(type)) : undefined;
      return bound && !isSelf(type) ? instanceVariableOf(type, bound) : bound;
    }
    default:
      return undefined;
  }
}

/** `T'instance`: the instances of whichever class `T: type[C]` stands for. */
function instanceVariableOf(variable: TypeVarType, upper: Type): Type {
  const name = `${variable.declaration.name}'instance`;
  const declaration = typeVarDeclaration({ ...variable.declaration, name, style: "synthetic" });
  return updateTypeVar(variable, { declaration, bounds: { upper, constraints: undefined } });
}
