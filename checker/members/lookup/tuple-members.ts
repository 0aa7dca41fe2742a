import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { genericContext } from "../../types/generics.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { intLiteral } from "../../types/literals.js";
import { subclassOf } from "../../types/meta.js";
import type { TupleShape, Type } from "../../types/model.js";
import { parameter, type Signature, signature } from "../../types/signature.js";
import {
  elementUnionOf,
  fixedTuple,
  homogeneousTuple,
  minimumLengthOf,
  tupleOf,
  variableElementOf,
} from "../../types/tuples.js";
import { isTypeVarTuple, selfTypeVar } from "../../types/typevars.js";
import { union } from "../../types/union.js";

/** The type at each index that says anything: one within the prefix or suffix, or just past either. */
function typesByIndex(shape: TupleShape): [index: number, type: Type][] {
  const { prefix, suffix } = shape;
  const middle = variableElementOf(shape);
  const indexed: [number, Type][] = [];
  prefix.forEach((type, at) => {
    indexed.push([at, type]);
    if (!middle) indexed.push([at - prefix.length, type]);
    else
      indexed.push([
        -(at + suffix.length + 1),
        union([middle, ...prefix.toReversed().slice(0, at + 1)]),
      ]);
  });
  suffix.toReversed().forEach((type, at) => {
    indexed.push([-(at + 1), type]);
    indexed.push([prefix.length + at, union([middle!, ...suffix.slice(0, at + 1)])]);
  });
  return indexed;
}

function getItemSignatures(shape: TupleShape): Signature[] {
  const element = elementUnionOf(shape);
  const indices = new Map<Type, number[]>();
  for (const [index, type] of typesByIndex(shape))
    if (type !== element) indices.set(type, [...(indices.get(type) ?? []), index]);
  const self = parameter("positional-only", "self", UNKNOWN, { annotated: false });
  const overload = (index: Type, returnType: Type): Signature =>
    signature({ parameters: [self, parameter("positional-only", "index", index)], returnType });
  const bound = union([knownInstance("SupportsIndex"), noneType()]);
  return [
    ...[...indices].map(([type, group]) =>
      overload(union(group.sort((a, b) => a - b).map((index) => intLiteral(index, false))), type),
    ),
    overload(knownInstance("SupportsIndex"), element),
    overload(knownInstance("slice", [bound, bound, bound]), homogeneousTuple(element)),
  ];
}

function lengthSignature(shape: TupleShape): Signature {
  return signature({
    parameters: [parameter("positional-only", "self", tupleOf(shape))],
    returnType: shape.variable ? knownInstance("int") : intLiteral(shape.prefix.length),
  });
}

/** Only a tuple of the same shape is sure to yield the right elements. */
function newSignature(shape: TupleShape): Signature {
  const self = selfTypeVar(undefined, undefined, tupleOf(shape));
  const isEmpty = !shape.variable && shape.prefix.length === 0;
  const defaultType = isEmpty ? fixedTuple([]) : undefined;
  return signature({
    context: genericContext([self]),
    parameters: [
      parameter("positional-only", "cls", subclassOf(self), { annotated: false }),
      parameter("positional-only", "iterable", tupleOf(shape), { defaultType }),
    ],
    returnType: self,
  });
}

/** The methods of `tuple` that depend on more than the union of its elements. */
export function tupleMember(shape: TupleShape, name: string): Type | undefined {
  if (name === "__len__") return callableType([lengthSignature(shape)], "function");
  if (name === "__getitem__") return callableType(getItemSignatures(shape), "function");
  if (name !== "__new__") return undefined;
  const isHomogeneous =
    shape.variable && !isTypeVarTuple(shape.variable) && minimumLengthOf(shape) === 0;
  return isHomogeneous ? undefined : callableType([newSignature(shape)], "staticmethod");
}
