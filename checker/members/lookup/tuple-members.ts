import { callableType } from "../../types/callables.js";
import { UNKNOWN } from "../../types/atoms.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { boolLiteral, intLiteral } from "../../types/literals.js";
import type { TupleShape, Type } from "../../types/model.js";
import { type Parameter, parameter, type Signature, signature } from "../../types/signature.js";
import {
  elementUnionOf,
  homogeneousTuple,
  minimumLengthOf,
  variableElementOf,
} from "../../types/tuples.js";
import { union } from "../../types/union.js";

function method(returnType: Type, ...parameters: Parameter[]): Signature {
  const self = parameter("positional-only", "self", UNKNOWN, { annotated: false });
  return signature({ parameters: [self, ...parameters], returnType });
}

/** The type at each index that tells more than the union of all the elements does. */
function typesByIndex(shape: TupleShape): [index: number, type: Type][] {
  const { prefix, suffix } = shape;
  const middle = variableElementOf(shape);
  if (!middle) {
    return prefix.flatMap((type, at): [number, Type][] => [
      [at, type],
      [at - prefix.length, type],
    ]);
  }
  const indexed: [number, Type][] = [];
  prefix.forEach((type, at) => {
    indexed.push([at, type]);
    const reach = prefix.length - at;
    indexed.push([-(reach + suffix.length), union([...prefix.slice(at), middle])]);
  });
  suffix.forEach((type, at) => {
    indexed.push([at - suffix.length, type]);
    indexed.push([prefix.length + at, union([middle, ...suffix.slice(0, at + 1)])]);
  });
  return indexed;
}

function getItemOverloads(shape: TupleShape): Signature[] {
  const element = elementUnionOf(shape);
  const indices = new Map<Type, number[]>();
  for (const [index, type] of typesByIndex(shape)) {
    if (!shape.variable || type !== element)
      indices.set(type, [...(indices.get(type) ?? []), index]);
  }
  const overload = (index: Type, returned: Type): Signature =>
    method(returned, parameter("positional-only", "index", index));
  const bound = union([knownInstance("SupportsIndex"), noneType()]);
  return [
    ...[...indices].map(([type, group]) =>
      overload(union(group.sort((a, b) => a - b).map((index) => intLiteral(index, false))), type),
    ),
    overload(knownInstance("SupportsIndex"), element),
    overload(knownInstance("slice", [bound, bound, bound]), homogeneousTuple(element)),
  ];
}

/** The methods of `tuple` that depend on more than the union of its elements. */
export function tupleMember(shape: TupleShape, name: string): Type | undefined {
  const minimum = minimumLengthOf(shape);
  if (shape.variable && minimum === 0) return undefined;
  switch (name) {
    case "__len__":
      return shape.variable ? undefined : callableType([method(intLiteral(minimum))], "function");
    case "__bool__":
      return callableType([method(boolLiteral(minimum > 0))], "function");
    case "__getitem__":
      return minimum === 0 ? undefined : callableType(getItemOverloads(shape), "function");
    default:
      return undefined;
  }
}
