import type { Type, TypeVarType } from "../../types/model.js";
import type { ConstraintSet, Range } from "./constraint-set.js";

/** Conjunctions of disjunctions multiply; the first alternatives are the preferred ones. */
const MAX_CLAUSES = 256;

/** One way to satisfy a constraint set: every `required` range holds, and no `excluded` one. */
export interface Clause {
  readonly required: readonly Range[];
  readonly excluded: readonly Range[];
}

/** In the order found, without repeats. A bound from an invariant position is in both lists. */
export interface VariableBounds {
  readonly variable: TypeVarType;
  readonly lower: Type[];
  readonly upper: Type[];
}

/** The bounds by the `identity` of their variable, in the order of first mention. */
export type Alternative = ReadonlyMap<TypeVarType, VariableBounds>;

const EMPTY_CLAUSE: Clause = { required: [], excluded: [] };

export function isSameRange(left: Range, right: Range): boolean {
  return (
    left.variable.identity === right.variable.identity &&
    left.lower === right.lower &&
    left.upper === right.upper
  );
}

function includes(ranges: readonly Range[], wanted: Range): boolean {
  return ranges.some((each) => isSameRange(each, wanted));
}

function isWeaker(weak: Clause, strong: Clause): boolean {
  return (
    weak.required.every((each) => includes(strong.required, each)) &&
    weak.excluded.every((each) => includes(strong.excluded, each))
  );
}

/** Drops each clause that only adds conditions to another: `a ∨ (a ∧ b)` is `a`. */
function absorb(clauses: readonly Clause[]): readonly Clause[] {
  if (clauses.length < 2) return clauses;
  let kept: Clause[] = [];
  for (const clause of clauses) {
    if (kept.some((other) => isWeaker(other, clause))) continue;
    kept = kept.filter((other) => !isWeaker(clause, other));
    if (kept.push(clause) === MAX_CLAUSES) break;
  }
  return kept;
}

function withRange(clause: Clause, added: Range, negated: boolean): Clause | undefined {
  const { required, excluded } = clause;
  if (includes(negated ? required : excluded, added)) return undefined;
  if (includes(negated ? excluded : required, added)) return clause;
  return negated
    ? { required, excluded: [...excluded, added] }
    : { required: [...required, added], excluded };
}

function extend(
  clauses: readonly Clause[],
  set: ConstraintSet,
  negated: boolean,
): readonly Clause[] {
  if (clauses.length === 0) return clauses;
  switch (set.kind) {
    case "always":
    case "never":
      return (set.kind === "always") !== negated ? clauses : [];
    case "not":
      return extend(clauses, set.operand, !negated);
    case "range":
      return clauses.flatMap((clause) => withRange(clause, set, negated) ?? []);
    default:
      if ((set.kind === "and") !== negated)
        return extend(extend(clauses, set.left, negated), set.right, negated);
      return absorb(
        clauses.flatMap((clause) => [
          ...extend([clause], set.left, negated),
          ...extend([clause], set.right, negated),
        ]),
      );
  }
}

/** The disjunctive normal form. Its clauses may still have bounds that contradict each other. */
export function clausesOf(set: ConstraintSet): readonly Clause[] {
  return absorb(extend([EMPTY_CLAUSE], set, false));
}

export function boundsIn(ranges: readonly Range[]): Alternative {
  const byVariable = new Map<TypeVarType, VariableBounds>();
  for (const { variable, lower, upper } of ranges) {
    let bounds = byVariable.get(variable.identity);
    if (!bounds) byVariable.set(variable.identity, (bounds = { variable, lower: [], upper: [] }));
    if (lower && !bounds.lower.includes(lower)) bounds.lower.push(lower);
    if (upper && !bounds.upper.includes(upper)) bounds.upper.push(upper);
  }
  return byVariable;
}

/**
 * The ways to satisfy the set, as they were recorded: none for `UNSATISFIABLE`, an empty one for
 * `ALWAYS`. `isConsistent` tells whether the bounds of one agree with each other.
 */
export function alternativesOf(set: ConstraintSet): Alternative[] {
  return clausesOf(set).map((clause) => boundsIn(clause.required));
}
