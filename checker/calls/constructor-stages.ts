import { baseSpecialization } from "../members/index.js";
import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN } from "../types/atoms.js";
import { classOfInstance } from "../types/classes.js";
import { indexOfVariable, mergeContexts } from "../types/generics.js";
import { objectType } from "../types/known-classes.js";
import type { ClassType, GenericContext, Type } from "../types/model.js";
import {
  isPositional,
  type Parameter,
  type Signature,
  updateSignature,
  withParameterType,
} from "../types/signature.js";
import { substitute } from "../types/substitute.js";
import { exactTupleOf } from "../types/tuples.js";
import { isTypeVarTuple } from "../types/typevars.js";
import type { Overloads } from "./callee.js";
import { assignVariable, receiverVariable, withSelfBound } from "./receiver.js";

/** What a constructor makes. With `variables`, the class is specialized with those and is "open". */
export interface Target {
  readonly cls: ClassType;
  readonly classObject: Type;
  readonly instance: Type;
  readonly variables: GenericContext | undefined;
}

function withFirstType(original: Signature, type: Type): readonly Parameter[] {
  const [first, ...rest] = original.parameters;
  return first && isPositional(first)
    ? [withParameterType(first, type), ...rest]
    : original.parameters;
}

/** An open receiver is what the call solves, so it is no evidence and is not checked. */
function withOpenReceiver(leaf: Overloads, { variables }: Target): Overloads {
  if (!variables) return leaf;
  const isOnlyImplicit = leaf.implicit.length === 1;
  return {
    ...leaf,
    implicit: [...leaf.implicit.slice(0, -1), objectType()],
    signatures: leaf.signatures.map((each) =>
      updateSignature(each, {
        context: mergeContexts(variables, each.context),
        parameters: isOnlyImplicit ? withFirstType(each, objectType()) : each.parameters,
      }),
    ),
  };
}

/** `cls: type[T]` is the class being constructed, and no return annotation means an instance. */
function allocating(original: Signature, { classObject, instance }: Target): Signature {
  const found = receiverVariable(original, classObject);
  const bound = found
    ? assignVariable(original, found.variable, found.value === classObject ? classObject : instance)
    : withSelfBound(original, classObject);
  return updateSignature(bound, {
    parameters: found ? withFirstType(bound, classObject) : bound.parameters,
    returnType: bound.returnType === UNKNOWN ? instance : bound.returnType,
  });
}

export function asMetaclassCall(leaf: Overloads, target: Target): Overloads {
  if (leaf.implicit.length === 0) return leaf;
  return withOpenReceiver(
    { ...leaf, signatures: leaf.signatures.map((each) => allocating(each, target)) },
    target,
  );
}

export function asAllocator(leaf: Overloads, target: Target): Overloads {
  const signatures =
    leaf.implicit.length > 0
      ? leaf.signatures
      : leaf.signatures.map((each) => allocating(each, target));
  return withOpenReceiver(
    { ...leaf, role: "new", signatures, implicit: [...leaf.implicit, target.classObject] },
    target,
  );
}

/** `__init__` is given the instance as its result, so that it is solved like any other function. */
export function asInitializer(leaf: Overloads, target: Target, receiver: Type): Overloads {
  const { instance, variables } = target;
  if (variables && leaf.implicit[0] === receiver) {
    const signatures = leaf.signatures.map((each) =>
      updateSignature(each, { returnType: initializedBy(each, target) }),
    );
    return withOpenReceiver({ ...leaf, role: "init", signatures }, target);
  }
  const signatures = leaf.signatures.map((each) =>
    updateSignature(each, {
      returnType: instance,
      context: mergeContexts(variables, each.context),
    }),
  );
  return { ...leaf, role: "init", signatures };
}

/** An annotation on `self` says which specialization this `__init__` makes: `self: Box[int]`. */
function initializedBy(
  { parameters: [first] }: Signature,
  { cls, instance, variables }: Target,
): Type {
  const annotated =
    first?.annotated && isPositional(first) ? classOfInstance(resolveAlias(first.type)) : undefined;
  if (annotated?.kind !== "generic-alias") return instance;
  const base = baseSpecialization(cls, annotated.origin);
  if (base?.kind !== "generic-alias") return instance;
  const values: (Type | undefined)[] = [];
  base.specialization.types.forEach((type, at) => {
    const packed = exactTupleOf(type)?.variable;
    const variable = packed && isTypeVarTuple(packed) ? packed : type;
    if (variable.kind === "typevar")
      values[indexOfVariable(variables!, variable)] = annotated.specialization.types[at];
  });
  return substitute(instance, (variable) => values[indexOfVariable(variables!, variable)]);
}
