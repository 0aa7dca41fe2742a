import { resolveAlias } from "../types/aliases.js";
import { objectType } from "../types/known-classes.js";
import type { TupleShape, Type } from "../types/model.js";
import { minimumLengthOf, tupleOf, variableElementOf } from "../types/tuples.js";
import { isTypeVarTuple } from "../types/typevars.js";
import type { Comparison } from "./comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  UNSATISFIABLE,
  when,
  whenAll,
} from "./constraints/constraint-set.js";
import { ORDINALS } from "./explanation.js";
import { isSameVariable } from "./type-variables.js";

export function relateTuples(c: Comparison, source: TupleShape, target: TupleShape): ConstraintSet {
  if (source.variable || target.variable) return relateShapes(c, source, target, c.isAssignability);
  const [given, wanted] = [source.prefix.length, target.prefix.length];
  if (given !== wanted)
    return c.fail(() => `a tuple of length ${given} is not ${c.verb} a tuple of length ${wanted}`);
  return whenAll(source.prefix, (element, at) =>
    c.annotate(c.relate(element, target.prefix[at]), () => {
      const word = ORDINALS[at] ?? (at === given - 1 ? "last" : undefined);
      const place = word ? `the ${word} tuple element` : `tuple element ${at + 1} of ${given}`;
      return `${place} is not compatible: ${c.mismatch(element, target.prefix[at])}`;
    }),
  );
}

/** What is left of a shape without some fixed elements at each end. */
function trimmed({ prefix, variable, suffix }: TupleShape, start: number, end: number): TupleShape {
  return variable
    ? { prefix: prefix.slice(start), variable, suffix: suffix.slice(0, suffix.length - end) }
    : { prefix: prefix.slice(start, prefix.length - end), variable, suffix };
}

/**
 * Sequences of which at least one has a variable part. With `gradualLength`, the source's `Any, ...`
 * takes on whatever length the target needs.
 */
export function relateShapes(
  c: Comparison,
  source: TupleShape,
  target: TupleShape,
  gradualLength: boolean,
): ConstraintSet {
  // Pair off the fixed elements at both ends.
  const start = Math.min(source.prefix.length, target.prefix.length);
  const tailOf = (shape: TupleShape): readonly Type[] =>
    shape.variable ? shape.suffix : shape.prefix.slice(start);
  const [sourceTail, targetTail] = [tailOf(source), tailOf(target)];
  const end = Math.min(sourceTail.length, targetTail.length);
  const head = whenAll(source.prefix.slice(0, start), (each, at) =>
    c.relate(each, target.prefix[at]),
  );
  if (head === UNSATISFIABLE) return head;
  const middle = relateMiddles(
    c,
    trimmed(source, start, end),
    trimmed(target, start, end),
    gradualLength,
  );
  if (middle === UNSATISFIABLE) return middle;
  const tail = whenAll(sourceTail.slice(sourceTail.length - end), (each, at) =>
    c.relate(each, targetTail[targetTail.length - end + at]),
  );
  return both(both(head, middle), tail);
}

function isOnlyVariable(shape: TupleShape): boolean {
  return minimumLengthOf(shape) === 0;
}

function relateMiddles(
  c: Comparison,
  source: TupleShape,
  target: TupleShape,
  gradualLength: boolean,
): ConstraintSet {
  const [from, to] = [source.variable, target.variable];
  if (isTypeVarTuple(to) && c.infers(to) && isOnlyVariable(target))
    return range(tupleOf(source), to, undefined);
  if (isTypeVarTuple(from) && c.infers(from) && isOnlyVariable(source))
    return range(undefined, from, tupleOf(target));

  const given = [...source.prefix, ...source.suffix];
  const wanted = [...target.prefix, ...target.suffix];
  if (from && gradualLength && resolveAlias(from).kind === "dynamic") {
    if (!to || (isTypeVarTuple(to) && !c.infers(to))) {
      if (given.length > 0) return UNSATISFIABLE;
      return whenAll(wanted, (each) => c.relate(from, each));
    }
    const absorbed = isTypeVarTuple(to)
      ? c.relate(tupleOf({ ...source, prefix: [], suffix: [] }), to)
      : whenAll([from, ...given], (each) => c.relate(each, to));
    return both(
      absorbed,
      whenAll(wanted, (each) => c.relate(from, each)),
    );
  }
  if (!to) return when(!from && given.length + wanted.length === 0);
  if (isTypeVarTuple(to))
    return when(
      from !== undefined && isSameVariable(from, to) && given.length + wanted.length === 0,
    );
  if (given.length < wanted.length) return UNSATISFIABLE;

  // `(int, ..., int)` fits `(int, int, ...)`: a fixed element may meet any of the source's.
  const element = from && (variableElementOf(source) ?? objectType());
  const elements = element ? [...source.prefix, element, ...source.suffix] : given;
  return whenAll([to, ...wanted], (slot) =>
    elements.length === 0 ? ALWAYS : whenAll(elements, (each) => c.relate(each, slot)),
  );
}
