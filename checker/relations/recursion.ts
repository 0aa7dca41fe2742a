import { derived } from "../query/intern.js";
import { query2 } from "../query/query.js";
import { type Keyed, newId } from "../query/store.js";
import { originOf, specializationOf } from "../types/classes.js";
import type { Type } from "../types/model.js";
import type { Comparison } from "./comparison.js";
import { ALWAYS, type ConstraintSet, UNSATISFIABLE, when } from "./constraints/constraint-set.js";

/** `P[T]` may mention `P[list[T]]`, which never repeats. Such a pair may grow this many times. */
const MAX_GROWTH = 2;

/** Whatever else goes on without end is cut off at this depth. */
const MAX_DEPTH = 64;

function declarationOf(type: Type): Keyed | undefined {
  if (type.kind === "alias" || type.kind === "function") return type.definition;
  if (type.kind === "subclass-of") return declarationOf(type.instance);
  return "cls" in type && type.cls ? originOf(type.cls) : undefined;
}

function partsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "alias":
      return type.specialization?.types ?? [];
    case "instance":
    case "protocol":
    case "typed-dict":
      return (type.cls && specializationOf(type.cls)?.types) ?? [];
    case "generic-alias":
      return type.specialization.types;
    case "subclass-of":
      return [type.instance];
    case "union":
      return type.members;
    case "intersection":
      return [...type.positive, ...type.negative];
    case "callable":
      return type.signatures.flatMap((each) => [
        each.returnType,
        ...each.parameters.map((param) => param.type),
      ]);
    default:
      return [];
  }
}

const sizeOf: (type: Type) => number = derived((type: Type) =>
  partsOf(type).reduce((size, part) => size + sizeOf(part), 1),
);

/** The pairs of lazy types that one kind of question is in the middle of. */
export class OpenPairs {
  private readonly pairs: (readonly [Type, Type])[] = [];

  /** Runs `work`, unless the pair only continues a sequence of ever larger ones. */
  within<T>(left: Type, right: Type, work: () => T): T | undefined {
    if (this.pairs.length >= MAX_DEPTH || this.isGrowing(left, right)) return undefined;
    this.pairs.push([left, right]);
    try {
      return work();
    } finally {
      this.pairs.pop();
    }
  }

  private isGrowing(left: Type, right: Type): boolean {
    if (this.pairs.length < MAX_GROWTH) return false;
    const leftDeclaration = declarationOf(left);
    const rightDeclaration = declarationOf(right);
    if (!leftDeclaration && !rightDeclaration) return false;
    const earlier = this.pairs.filter(
      (pair) =>
        declarationOf(pair[0]) === leftDeclaration && declarationOf(pair[1]) === rightDeclaration,
    );
    if (earlier.length < MAX_GROWTH) return false;
    const size = sizeOf(left) + sizeOf(right);
    return earlier.filter((pair) => sizeOf(pair[0]) + sizeOf(pair[1]) < size).length >= MAX_GROWTH;
  }
}

const openPairs = new OpenPairs();

interface Goal<Target extends Type> extends Keyed {
  readonly target: Target;
  readonly comparison: Comparison;
}

function isConditional(set: ConstraintSet): boolean {
  return set !== ALWAYS && set !== UNSATISFIABLE;
}

type Rule<Target extends Type> = (c: Comparison, source: Type, target: Target) => ConstraintSet;

/**
 * Memoises a rule that looks into lazy parts of types, and so may meet its own pair again. Such a
 * pair is assumed to be related until something else shows that it is not.
 */
export function coinductive<Target extends Type>(rule: Rule<Target>): Rule<Target> {
  const apply: Rule<Target> = (c, source, target) =>
    openPairs.within(source, target, () => rule(c, source, target)) ?? when(c.isAssignability);
  const makeGoal = (target: Target, comparison: Comparison): Goal<Target> => ({
    id: newId(((target.id | comparison.id) & 1) === 1),
    target,
    comparison,
  });
  const goalOf = query2(makeGoal, { initial: makeGoal });
  const remembered = query2(
    (goal: Goal<Target>, source: Type) => apply(goal.comparison, source, goal.target),
    {
      initial: () => ALWAYS,
      // A second round hands the condition to the pairs inside; it adds nothing to the condition.
      widen: (previous, next) =>
        previous === UNSATISFIABLE || (isConditional(previous) && isConditional(next))
          ? previous
          : next,
      equals: (previous, next) => previous === next,
    },
  );
  return (c, source, target) =>
    c.explanation ? apply(c, source, target) : remembered(goalOf(target, c), source);
}
