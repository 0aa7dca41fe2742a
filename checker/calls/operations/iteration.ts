import { query2 } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance } from "../../types/known-classes.js";
import { INFERRED_LITERAL_STRING, intLiteral, strLiteral } from "../../types/literals.js";
import type { IntersectionType, TupleShape, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { intersectShapes, unionOfShapes } from "./shapes.js";
import { elementUnionOf, fixedShape, homogeneousShape } from "../../types/tuples.js";
import { upperBoundOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { awaitedType } from "./await.js";
import { callWith, faultOf, type Report, usableReturnOf } from "./dunders.js";
import { type IterationFault, reportIterationFault } from "./iteration-faults.js";

/** A longer string is not spread into one literal for each character. */
const MAX_SPREAD_LENGTH = 128;

export interface Iteration {
  /** The elements in order, as far as they are known. */
  readonly shape: TupleShape;
  readonly element: Type;
  /** Set if the type is not iterable, or may not be. */
  readonly report: Report | undefined;
  /** Nothing is known of the elements, so `element` is a made-up `Unknown`. */
  readonly isGuess?: boolean;
}

function ofShape(shape: TupleShape): Iteration {
  return { shape, element: elementUnionOf(shape), report: undefined };
}

function ofElement(element: Type): Iteration {
  return { shape: homogeneousShape(element), element, report: undefined };
}

function failure(fault: IterationFault, ...elements: readonly (Type | undefined)[]): Iteration {
  const known = elements.filter((element) => element !== undefined);
  return {
    ...ofElement(known.length > 0 ? union(known) : UNKNOWN),
    report: (cx, range) => reportIterationFault(cx, range, fault),
    isGuess: known.length === 0,
  };
}

const iterateOnce: (type: Type, isAsync: boolean) => Iteration = query2(
  (type: Type, isAsync: boolean) => {
    if (isAsync) return iterateAsync(type);
    const shape = evidentShape(resolveAlias(type));
    return shape ? ofShape(shape) : iterateByMethods(type);
  },
  {
    initial: () => ofElement(DIVERGENT),
    equals: (previous, next) => previous.element === next.element,
  },
);

export function iterate(type: Type, isAsync = false): Iteration {
  return iterateOnce(type, isAsync);
}

/** The elements of the types that say more than their `__iter__` does. */
function evidentShape(type: Type): TupleShape | undefined {
  switch (type.kind) {
    case "instance":
      return semantics.tupleShapeOf(type);
    case "dynamic":
      return homogeneousShape(type);
    case "never":
      return homogeneousShape(UNKNOWN);
    case "generic-alias":
      // `*tuple[int, ...]` is legal as a value.
      return type.specialization.tuple && homogeneousShape(UNKNOWN);
    case "newtype":
      return evidentShape(resolveAlias(semantics.newTypeBase(type)));
    case "typevar":
      return type.component ? undefined : evidentShape(resolveAlias(upperBoundOf(type)));
    case "str-literal":
      if (type.value.length >= MAX_SPREAD_LENGTH) return homogeneousShape(INFERRED_LITERAL_STRING);
      return fixedShape([...type.value].map((character) => strLiteral(character)));
    case "bytes-literal":
      if (type.value.length >= MAX_SPREAD_LENGTH) return homogeneousShape(knownInstance("int"));
      return fixedShape([...type.value].map((byte) => intLiteral(byte.charCodeAt(0))));
    case "union": {
      const iterations = type.members.map((member) => iterate(member));
      if (iterations.some((each) => each.report)) return undefined;
      return iterations.map((each) => each.shape).reduce(unionOfShapes);
    }
    case "intersection":
      return intersectionShape(type);
    default:
      return undefined;
  }
}

/** `T & ~int` with `T: int | list[str]` is known to be a `list[str]`. */
function withBoundsInlined(type: Type): Type {
  if (type.kind !== "intersection" || !type.positive.some((each) => each.kind === "typevar"))
    return type;
  const positive = type.positive.map((each) =>
    each.kind === "typevar" ? upperBoundOf(each) : each,
  );
  return intersection(positive, type.negative);
}

function intersectionShape(type: IntersectionType): TupleShape | undefined {
  const inlined = withBoundsInlined(type);
  const parts = inlined === type ? type.positive : [inlined];
  const shapes = parts.map((part) => iterate(part)).filter((each) => !each.report);
  return shapes.length > 0 ? shapes.map((each) => each.shape).reduce(intersectShapes) : undefined;
}

function iterateAsync(iterable: Type): Iteration {
  const base = { iterable, isAsync: true };
  const start = callWith(withBoundsInlined(iterable), "__aiter__");
  const iterator = usableReturnOf(start);
  const step = iterator && callWith(iterator, "__anext__");
  const awaitable = step && usableReturnOf(step);
  const element = awaitable && awaitedType(awaitable);
  const startFault = faultOf(start);
  if (startFault) return failure({ ...base, at: "start", fault: startFault }, element);
  const stepFault = faultOf(step!);
  if (stepFault) return failure({ ...base, at: "step", fault: stepFault, iterator }, element);
  return element
    ? ofElement(element)
    : failure({ ...base, at: "step", fault: "missing", iterator });
}

function iterateByMethods(iterable: Type): Iteration {
  const base = { iterable, isAsync: false };
  const start = callWith(iterable, "__iter__");
  const startFault = faultOf(start);
  const iterator = usableReturnOf(start);
  const step = iterator && callWith(iterator, "__next__");
  const element = step && usableReturnOf(step);
  if (startFault && startFault !== "missing" && startFault !== "possibly-missing")
    return failure({ ...base, at: "start", fault: startFault }, element);
  const stepFault = step && faultOf(step);
  if (stepFault) return failure({ ...base, at: "step", fault: stepFault, iterator }, element);
  if (!startFault) return ofElement(element!);

  const indexed = callWith(iterable, "__getitem__", knownInstance("int"));
  const item = usableReturnOf(indexed);
  const fault = faultOf(indexed);
  if (!fault) return ofElement(element ? union([element, item!]) : item!);
  const at = startFault === "missing" ? "getitem" : "start-or-getitem";
  return failure({ ...base, at, fault }, element, item);
}
