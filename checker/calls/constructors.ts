import { baseSpecialization, classMemberOf, descriptorGet, memberOf } from "../members/index.js";
import { query, query2 } from "../query/query.js";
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
import {
  genericContext,
  identityArgumentFor,
  indexOfVariable,
  mergeContexts,
  specialization,
} from "../types/generics.js";
import { intersection } from "../types/intersection.js";
import { objectType } from "../types/known-classes.js";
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
import {
  gradualSignature,
  isPositional,
  type Signature,
  updateSignature,
  withParameterType,
} from "../types/signature.js";
import { substitute } from "../types/substitute.js";
import { exactTupleOf, homogeneousShape } from "../types/tuples.js";
import { boundsOf, isTypeVarTuple, updateTypeVar } from "../types/typevars.js";
import { membersOf } from "../types/union.js";
import { type Callee, calleeOf, type Constructor, mapOverloads, overloads } from "./callee.js";
import { assignVariable, receiverVariable, withSelfBound } from "./receiver.js";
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
    member.kind === "subclass-of" ? member.instance : [],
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
  const receiver =
    instance.kind === "instance"
      ? instance
      : classOfInstance(instance)
        ? nominalInstanceOf(cls)
        : instance;
  const isLookedUpOnClass =
    receiver.kind === "intersection" ||
    (receiver.kind === "typevar" && boundsOf(receiver).upper?.kind !== "instance");
  const owner = isLookedUpOnClass ? nominalInstanceOf(cls) : receiver;
  const metaclassCall = memberOf(
    isLookedUpOnClass ? cls : classObject,
    "__call__",
    METACLASS_CALL,
  ).type;
  const allocator = classMemberOf(cls, "__new__", Policy.NoObjectFallback);
  let initializer = memberOf(owner, "__init__", INITIALIZER);
  if (!allocator.type && !initializer.type)
    initializer = memberOf(owner, "__init__", Policy.NoInstanceFallback);

  const withClassVariables = (each: Signature): Signature =>
    updateSignature(each, { context: mergeContexts(variables, each.context) });
  const stage = (method: Type | undefined): Callee | undefined =>
    method && method.kind !== "dynamic" ? calleeOf(method) : undefined;
  const metaStage = stage(metaclassCall);
  const newStage = stage(
    allocator.type && (descriptorGet(allocator.type, undefined, classObject) ?? allocator.type),
  );
  const initStage = stage(initializer.type);
  return {
    kind: "constructor",
    type,
    cls,
    instance,
    variables,
    metaclassCall:
      metaStage &&
      mapOverloads(metaStage, (leaf) => ({
        ...leaf,
        signatures: leaf.signatures.map((each) =>
          withClassVariables(allocatorSignature(each, classObject, instance)),
        ),
      })),
    allocator:
      newStage &&
      mapOverloads(newStage, (leaf) => ({
        ...leaf,
        role: "new",
        implicit: [...leaf.implicit, classObject],
        signatures: leaf.signatures.map((each) =>
          withClassVariables(
            leaf.implicit.length > 0 ? each : allocatorSignature(each, classObject, instance),
          ),
        ),
      })),
    initializer:
      initStage &&
      mapOverloads(initStage, (leaf) => ({
        ...leaf,
        role: "init",
        signatures: leaf.signatures.map((each) =>
          variables && leaf.implicit.length > 0
            ? openInitializerSignature(each, cls)
            : withClassVariables(updateSignature(each, { returnType: instance })),
        ),
      })),
    possiblyMissing: [
      ...(allocator.type && allocator.possiblyUndefined ? ["__new__"] : []),
      ...(initializer.type && initializer.possiblyUndefined ? ["__init__"] : []),
    ],
  };
}

/** `cls: type[T]` is the class being constructed, and no return annotation means an instance. */
function allocatorSignature(original: Signature, classObject: Type, instance: Type): Signature {
  const found = receiverVariable(original, classObject);
  const bound = found
    ? assignVariable(original, found.variable, found.value === classObject ? classObject : instance)
    : withSelfBound(original, classObject);
  const [first, ...rest] = bound.parameters;
  return updateSignature(bound, {
    parameters: found ? [withParameterType(first, classObject), ...rest] : bound.parameters,
    returnType: bound.returnType === UNKNOWN ? instance : bound.returnType,
  });
}

/** An annotation on `self` says which specialization this `__init__` makes: `self: Box[int]`. */
const openInitializerSignature: (original: Signature, cls: ClassType) => Signature = query2(
  (original: Signature, cls: ClassType) => {
    const variables = variablesOf(originOf(cls))!;
    const instance = instanceOf(cls);
    const context = mergeContexts(variables, original.context);
    const [first, ...rest] = original.parameters;
    const annotated =
      first?.annotated && isPositional(first)
        ? classOfInstance(resolveAlias(first.type))
        : undefined;
    const base =
      annotated?.kind === "generic-alias" ? baseSpecialization(cls, annotated.origin) : undefined;
    if (annotated?.kind !== "generic-alias" || base?.kind !== "generic-alias")
      return updateSignature(original, { context, returnType: instance });
    const values: (Type | undefined)[] = [];
    let isDetermined = true;
    base.specialization.types.forEach((type, at) => {
      const packed = exactTupleOf(type)?.variable;
      const variable = isTypeVarTuple(packed) ? packed! : type;
      if (variable.kind === "typevar")
        values[indexOfVariable(variables, variable)] = annotated.specialization.types[at];
      else isDetermined = false;
    });
    const assign = (type: Type): Type =>
      substitute(type, (variable) => values[indexOfVariable(variables, variable)]);
    return updateSignature(original, {
      context,
      parameters: isDetermined
        ? [withParameterType(first, nominalInstanceOf(cls)), ...rest]
        : original.parameters,
      returnType: assign(instance),
    });
  },
  { initial: (original) => original },
);
