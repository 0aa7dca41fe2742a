import { intersection } from "../../types/intersection.js";
import type { TupleShape, Type } from "../../types/model.js";
import {
  elementsOf,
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

/** Slices with larger bounds are not worked out element by element. */
const MAX_SIMULATED_BOUND = 64;

export function sliceShape(shape: TupleShape, bounds: SliceBounds): TupleShape {
  const { prefix, variable, suffix } = shape;
  if (!variable) return fixedShape(sliceList(prefix, bounds));
  const { start = 0, stop, step = 1 } = bounds;
  const keepsMiddle =
    step === 1 &&
    start >= 0 &&
    start <= prefix.length &&
    (stop === undefined || (stop < 0 && -stop <= suffix.length));
  if (keepsMiddle) return { prefix: prefix.slice(start), variable, suffix: suffix.slice(0, stop) };
  const reach = Math.abs(start) + Math.abs(stop ?? 0) + 2 * Math.abs(step);
  if (reach > MAX_SIMULATED_BOUND) return homogeneousShape(elementUnionOf(shape));
  return mergeSlices(shape, bounds, reach);
}

/** Takes the slice for each length of the middle up to `reach`, past which nothing new happens. */
function mergeSlices(shape: TupleShape, bounds: SliceBounds, reach: number): TupleShape {
  const elements = elementsOf(shape);
  const middle = shape.prefix.length;
  const positions = elements.map((_, at) => at);
  const slices = Array.from({ length: reach + 1 }, (_, count) =>
    sliceList(positions.toSpliced(middle, 1, ...new Array<number>(count).fill(middle)), bounds),
  );
  const ordered = (bounds.step ?? 1) > 0 ? positions : positions.toReversed();
  const typeOf = (found: readonly number[]): Type =>
    union(ordered.filter((at) => found.includes(at)).map((at) => elements[at]));
  const [first] = slices;
  if (slices.every((slice) => slice.length === first.length))
    return fixedShape(first.map((_, at) => typeOf(slices.map((slice) => slice[at]))));

  const isCertain = (index: number): boolean =>
    slices.every((slice) => slice.at(index) === first.at(index));
  const shortest = Math.min(...slices.map((slice) => slice.length));
  let before = 0;
  let after = 0;
  while (before < shortest && isCertain(before)) before++;
  while (before + after < shortest && isCertain(-1 - after)) after++;
  return {
    prefix: first.slice(0, before).map((at) => elements[at]),
    variable: typeOf(slices.flatMap((slice) => slice.slice(before, slice.length - after))),
    suffix: first.slice(first.length - after).map((at) => elements[at]),
  };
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
