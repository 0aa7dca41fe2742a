import { intersection } from "../../types/intersection.js";
import type { TupleShape, Type } from "../../types/model.js";
import {
  elementUnionOf,
  fixedShape,
  homogeneousShape,
  minimumLengthOf,
  variableElementOf,
} from "../../types/tuples.js";
import { union } from "../../types/union.js";

/** The element at a Python index, or undefined if the index is out of bounds. */
export function elementAt(shape: TupleShape, index: number): Type | undefined {
  const variable = variableElementOf(shape);
  const { prefix, suffix } = shape;
  if (!variable) return prefix.at(index);
  if (index >= 0)
    return prefix[index] ?? union([variable, ...suffix.slice(0, index - prefix.length + 1)]);
  return suffix.at(index) ?? union([...prefix.slice(index + suffix.length), variable]);
}

/** Undefined stands for `None`. The step is not zero. */
export interface SliceBounds {
  readonly start: number | undefined;
  readonly stop: number | undefined;
  readonly step: number | undefined;
}

/** `items[start:stop:step]`, as Python computes it. */
export function sliceList<T>(items: readonly T[], { start, stop, step = 1 }: SliceBounds): T[] {
  const [lowest, highest] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamp = (bound: number): number =>
    Math.min(highest, Math.max(lowest, bound < 0 ? bound + items.length : bound));
  const first = start === undefined ? (step > 0 ? lowest : highest) : clamp(start);
  const end = stop === undefined ? (step > 0 ? highest : lowest) : clamp(stop);
  const slice: T[] = [];
  for (let at = first; step > 0 ? at < end : at > end; at += step) slice.push(items[at]);
  return slice;
}

export function sliceShape(shape: TupleShape, bounds: SliceBounds): TupleShape {
  const { prefix, variable, suffix } = shape;
  if (!variable) return fixedShape(sliceList(prefix, bounds));
  const { start = 0, stop, step = 1 } = bounds;
  if (step === -1 && bounds.start === undefined && stop === undefined)
    return {
      prefix: suffix.toReversed(),
      variable: variableElementOf(shape),
      suffix: prefix.toReversed(),
    };
  const startsInPrefix = start >= 0 && start <= prefix.length;
  const startsInSuffix = start < 0 && -start <= suffix.length;
  const stopsInSuffix = stop === undefined || (stop < 0 && -stop <= suffix.length);
  if (step > 0 && start >= 0 && stop !== undefined && stop >= 0 && stop <= minimumLengthOf(shape))
    return fixedShape(sliceList(splitShape(shape, stop, 0)!.prefix, bounds));
  if (step > 0 && startsInSuffix && (stop === undefined || stop < 0))
    return fixedShape(sliceList(suffix, bounds));
  if (step === 1 && startsInPrefix && stopsInSuffix)
    return { prefix: prefix.slice(start), variable, suffix: suffix.slice(0, stop) };
  const skipped = step > 0 && start > 0 ? prefix.slice(start) : prefix;
  return homogeneousShape(elementUnionOf({ prefix: skipped, variable, suffix }));
}

/**
 * The elements of a variable-length shape, given that there are exactly `length` of them.
 * Undefined if there cannot be.
 */
export function elementsAtLength(shape: TupleShape, length: number): readonly Type[] | undefined {
  const variable = variableElementOf(shape);
  const spare = length - minimumLengthOf(shape);
  if (!variable || spare < 0) return spare === 0 ? shape.prefix : undefined;
  return [...shape.prefix, ...new Array<Type>(spare).fill(variable), ...shape.suffix];
}

/** The elements seen as `before` leading ones, any number in the middle, and `after` trailing ones. */
export function splitShape(
  shape: TupleShape,
  before: number,
  after: number,
): { prefix: readonly Type[]; middle: readonly Type[]; suffix: readonly Type[] } | undefined {
  const { prefix, suffix } = shape;
  const variable = variableElementOf(shape);
  if (!variable) {
    const end = prefix.length - after;
    if (end < before) return undefined;
    return {
      prefix: prefix.slice(0, before),
      middle: prefix.slice(before, end),
      suffix: prefix.slice(end),
    };
  }
  const spareSuffix = suffix.slice(0, Math.max(0, suffix.length - after));
  const sparePrefix = prefix.slice(before);
  return {
    prefix: Array.from({ length: before }, (_, at) =>
      elementAt({ prefix, variable, suffix: spareSuffix }, at)!,
    ),
    middle: [...sparePrefix, variable, ...spareSuffix],
    suffix: Array.from({ length: after }, (_, at) =>
      elementAt({ prefix: sparePrefix, variable, suffix }, at - after)!,
    ),
  };
}

/** A shape that covers both. */
export function unionOfShapes(left: TupleShape, right: TupleShape): TupleShape {
  if (!left.variable && !right.variable && left.prefix.length === right.prefix.length)
    return fixedShape(left.prefix.map((element, at) => union([element, right.prefix[at]])));
  return homogeneousShape(union([elementUnionOf(left), elementUnionOf(right)]));
}

/** The shape of a value that has both. */
export function intersectShapes(left: TupleShape, right: TupleShape): TupleShape {
  const meet = (first: readonly Type[], second: readonly Type[]): Type[] =>
    first.map((element, at) => intersection([element, second[at]]));
  if (left.variable && !right.variable) return intersectShapes(right, left);
  if (!left.variable) {
    const others = elementsAtLength(right, left.prefix.length);
    return others ? fixedShape(meet(left.prefix, others)) : left;
  }
  const before = Math.max(left.prefix.length, right.prefix.length);
  const after = Math.max(left.suffix.length, right.suffix.length);
  const pad = (shape: TupleShape, count: number): Type[] =>
    new Array<Type>(count).fill(variableElementOf(shape)!);
  const prefixOf = (shape: TupleShape): Type[] => [
    ...shape.prefix,
    ...pad(shape, before - shape.prefix.length),
  ];
  const suffixOf = (shape: TupleShape): Type[] => [
    ...pad(shape, after - shape.suffix.length),
    ...shape.suffix,
  ];
  return {
    prefix: meet(prefixOf(left), prefixOf(right)),
    variable: intersection([variableElementOf(left)!, variableElementOf(right)!]),
    suffix: meet(suffixOf(left), suffixOf(right)),
  };
}
