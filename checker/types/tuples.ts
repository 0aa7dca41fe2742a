import { UNKNOWN } from "./atoms.js";
import { genericAlias, nominalInstanceOf } from "./classes.js";
import { specialization } from "./generics.js";
import { knownClass, objectType } from "./known-classes.js";
import type { ClassType, TupleShape, Type } from "./model.js";
import { semantics } from "./semantics.js";
import { isTypeVarTuple } from "./typevars.js";
import { union } from "./union.js";

const NO_TYPES: readonly Type[] = [];

export function fixedShape(elements: readonly Type[]): TupleShape {
  return { prefix: elements, variable: undefined, suffix: NO_TYPES };
}

export function homogeneousShape(element: Type): TupleShape {
  return { prefix: NO_TYPES, variable: element, suffix: NO_TYPES };
}

/** The type of a middle element. Of a TypeVarTuple's elements, nothing is known. */
export function variableElementOf(shape: TupleShape): Type | undefined {
  return isTypeVarTuple(shape.variable) ? objectType() : shape.variable;
}

export function elementsOf(shape: TupleShape): readonly Type[] {
  const variable = variableElementOf(shape);
  return variable ? [...shape.prefix, variable, ...shape.suffix] : shape.prefix;
}

/** The type of any one element. */
export function elementUnionOf(shape: TupleShape): Type {
  return union(elementsOf(shape));
}

export function minimumLengthOf(shape: TupleShape): number {
  return shape.prefix.length + shape.suffix.length;
}

/** Two variable parts merge, with everything between them, into one. */
export function concatShapes(left: TupleShape, right: TupleShape): TupleShape {
  if (!left.variable)
    return {
      prefix: [...left.prefix, ...right.prefix],
      variable: right.variable,
      suffix: right.suffix,
    };
  if (!right.variable)
    return {
      prefix: left.prefix,
      variable: left.variable,
      suffix: [...left.suffix, ...right.prefix],
    };
  const middle = [
    ...left.suffix,
    variableElementOf(left)!,
    variableElementOf(right)!,
    ...right.prefix,
  ];
  return { prefix: left.prefix, variable: union(middle), suffix: right.suffix };
}

/** The class `tuple[...]` of this shape. */
export function tupleClassOf(shape: TupleShape): ClassType | undefined {
  const cls = knownClass("tuple");
  const context = cls && semantics.genericContextOf(cls);
  if (!cls || !context) return cls;
  const isFixed = !shape.variable || shape.variable.kind === "never";
  const normal =
    isFixed && (shape.variable || shape.suffix.length > 0)
      ? fixedShape([...shape.prefix, ...shape.suffix])
      : shape;
  return genericAlias(cls, specialization(context, [elementUnionOf(normal)], normal));
}

export function tupleOf(shape: TupleShape): Type {
  const cls = tupleClassOf(shape);
  return cls ? nominalInstanceOf(cls) : UNKNOWN;
}

export function fixedTuple(elements: readonly Type[]): Type {
  return tupleOf(fixedShape(elements));
}

export function homogeneousTuple(element: Type): Type {
  return tupleOf(homogeneousShape(element));
}

/** The shape of `tuple[...]` itself. For subclasses too, use `semantics.tupleShapeOf`. */
export function exactTupleOf(type: Type): TupleShape | undefined {
  return type.kind === "instance" && type.cls.kind === "generic-alias"
    ? type.cls.specialization.tuple
    : undefined;
}
