import { classMemberOf, descriptorGet, memberOf } from "../members/index.js";
import { query } from "../query/query.js";
import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN } from "../types/atoms.js";
import {
  classOfInstance,
  defaultSpecialized,
  genericAlias,
  identitySpecialized,
  instanceOf,
  isClassType,
  nominalInstanceOf,
  originOf,
} from "../types/classes.js";
import { genericContext, identityArgumentFor, specialization } from "../types/generics.js";
import { intersection } from "../types/intersection.js";
import { isObject, objectType } from "../types/known-classes.js";
import { Policy } from "../types/lookup.js";
import { fallbackInstanceOf, subclassOf } from "../types/meta.js";
import type {
  ClassLiteral,
  ClassType,
  GenericContext,
  IntersectionType,
  SubclassOfType,
  Type,
} from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { gradualSignature, signature, updateSignature } from "../types/signature.js";
import { homogeneousShape } from "../types/tuples.js";
import { boundsOf, updateTypeVar } from "../types/typevars.js";
import { membersOf } from "../types/union.js";
import {
  type Callee,
  calleeOf,
  type Constructor,
  mapOverloads,
  type Overloads,
  overloads,
} from "./callee.js";
import { asAllocator, asInitializer, asMetaclassCall } from "./constructor-stages.js";
import { CONSTRUCTOR_FRESHNESS } from "./solver/freshen.js";
import { signaturesOfKnownClass } from "./special-callees.js";
import { upcalls } from "./upcalls.js";

const METACLASS_CALL =
  Policy.NoInstanceFallback | Policy.NoTypeFallback | Policy.NoObjectFallback | Policy.NoGetattr;
const INITIALIZER = Policy.NoInstanceFallback | Policy.NoObjectFallback | Policy.NoGetattr;

export function calleeOfClassObject(type: ClassType | SubclassOfType): Callee {
  if (type.kind !== "subclass-of") {
    const special = signaturesOfKnownClass(type) ?? upcalls.featureConstructor(type);
    if (special) return overloads(type, special);
    const open = type.kind === "class" ? openSpecialized(type) : type;
    const variables = open === type ? undefined : variablesOf(originOf(type));
    return constructorOf(type, open, instanceOf(open), variables);
  }
  const { instance } = type;
  if (instance.kind === "dynamic") return overloads(type, [gradualSignature(instance)]);
  if (instance.kind !== "typevar") return calleeOfSubclass(type, instance, instance);
  const { upper, constraints } = boundsOf(instance);
  const bounds = constraints ?? membersOf(resolveAlias(upper ?? objectType()));
  if (bounds.length === 1 && isObject(bounds[0]))
    return overloads(type, [signature({ parameters: [], returnType: instance })]);
  const members = bounds.map((bound) => calleeOfSubclass(type, bound, instance));
  return members.length === 1 ? members[0] : { kind: "union", type, members };
}

/** `type[X]`, whose constructor is that of `bound`. */
function calleeOfSubclass(type: Type, bound: Type, instance: Type): Callee {
  const cls = classOfInstance(bound) ?? classOfInstance(fallbackInstanceOf(bound) ?? UNKNOWN);
  if (!cls) return overloads(type, [gradualSignature(instance)]);
  const special = upcalls.featureConstructor(cls);
  if (!special) return constructorOf(type, cls, instance, undefined);
  return overloads(
    type,
    special.map((each) => updateSignature(each, { returnType: instance })),
  );
}

/** `type[T] & type[Child]` is constructed as `Child` is, and gives a `T & Child`. */
export function calleeOfNarrowedClass(type: IntersectionType): Callee | undefined {
  const instances = type.positive.flatMap((member) =>
    member.kind === "subclass-of" ? member.instance : isClassType(member) ? instanceOf(member) : [],
  );
  const variables = instances.filter((instance) => instance.kind === "typevar");
  const bounds = instances.filter((instance) => classOfInstance(instance));
  if (variables.length === 0 || bounds.length === 0) return undefined;
  const members = bounds.map((bound) =>
    calleeOfSubclass(subclassOf(bound), bound, intersection([...variables, bound])),
  );
  return { kind: "intersection", type, members };
}

function variablesOf(cls: ClassLiteral): GenericContext | undefined {
  const own = semantics.genericContextOf(cls)?.variables ?? [];
  return genericContext(
    own.map((each) => updateTypeVar(each, { freshness: CONSTRUCTOR_FRESHNESS })),
  );
}

/** The class specialized with copies of its own type parameters, which a call can then solve. */
const openSpecialized: (cls: ClassLiteral) => ClassType = query(
  (cls: ClassLiteral) => {
    const identity = identitySpecialized(cls);
    if (identity.kind === "class") return identity;
    const types = variablesOf(cls)!.variables.map(identityArgumentFor);
    const tuple = identity.specialization.tuple && homogeneousShape(types[0]);
    return genericAlias(cls, specialization(identity.specialization.context, types, tuple));
  },
  { initial: (cls) => defaultSpecialized(cls) },
);

function constructorOf(
  type: Type,
  cls: ClassType,
  instance: Type,
  variables: GenericContext | undefined,
): Constructor {
  const classObject = isClassType(type) ? cls : subclassOf(instance);
  // Methods are looked up on a type variable only if it has this one class as its bound.
  const isDirect =
    instance.kind === "instance" ||
    (instance.kind === "typevar" && boundsOf(instance).upper?.kind === "instance");
  const owner = isDirect ? instance : nominalInstanceOf(cls);
  const metaclassCall = memberOf(isDirect ? classObject : cls, "__call__", METACLASS_CALL);
  const allocator = classMemberOf(cls, "__new__", Policy.NoObjectFallback);
  let initializer = memberOf(owner, "__init__", INITIALIZER);
  if (!allocator.type && !initializer.type)
    initializer = memberOf(owner, "__init__", Policy.NoInstanceFallback);
  const target = { cls, classObject, instance, variables };
  const boundAllocator =
    allocator.type && (descriptorGet(allocator.type, undefined, classObject) ?? allocator.type);
  return {
    kind: "constructor",
    type,
    cls,
    instance,
    variables,
    metaclassCall: stageOf(metaclassCall.type, (leaf) => asMetaclassCall(leaf, target)),
    allocator: stageOf(boundAllocator, (leaf) => asAllocator(leaf, target)),
    initializer: stageOf(initializer.type, (leaf) => asInitializer(leaf, target, owner)),
    possiblyMissing: [
      ...(allocator.type && allocator.possiblyUndefined ? ["__new__"] : []),
      ...(initializer.type && initializer.possiblyUndefined ? ["__init__"] : []),
    ],
  };
}

/** A method that comes from an unknown base class accepts anything, and is taken to be ordinary. */
function stageOf(
  method: Type | undefined,
  adapt: (leaf: Overloads) => Overloads,
): Callee | undefined {
  if (!method || method.kind === "dynamic") return undefined;
  const callee = calleeOf(method);
  // Of a class that stands in for the method, only its own `__new__` is followed.
  const followed = callee.kind === "constructor" ? callee.allocator : callee;
  return followed && mapOverloads(followed, adapt);
}
