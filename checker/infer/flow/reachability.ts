import type { Definition } from "../../binding/definition.js";
import { ALWAYS, type Alternatives, type Formula, type Guarded } from "../../binding/formula.js";
import { semanticIndex } from "../../binding/index.js";
import type { PythonFile } from "../../binding/python-file.js";
import type { Scope } from "../../binding/scope.js";
import { query } from "../../query/query.js";
import { rangeContains, type TextRange } from "../../text/range.js";
import { truthOfPredicate } from "./predicates.js";

/** A long chain of guards is evaluated in strides of this many, which bounds the recursion. */
const STRIDE = 128;

/** Whether the formula can hold. */
export function isReachable(formula: Formula): boolean {
  return formula.kind === "constant" ? formula === ALWAYS : evaluate(formula);
}

const evaluate: (formula: Guarded | Alternatives) => boolean = query(
  (formula: Guarded | Alternatives): boolean => {
    if (formula.depth % STRIDE === 0) isReachable(strideBefore(formula));
    if (formula.kind === "alternatives") return formula.options.some(isReachable);
    return (
      isReachable(formula.parent) &&
      truthOfPredicate(formula.predicate) !== (formula.isPositive ? "false" : "true")
    );
  },
  { initial: () => true },
);

function strideBefore(formula: Formula): Formula {
  const target = formula.depth - STRIDE;
  while (formula.kind !== "constant" && formula.depth > target) {
    const { depth } = formula;
    formula =
      formula.kind === "guarded"
        ? formula.parent
        : (formula.options.find((option) => option.depth === depth - 1) ?? ALWAYS);
  }
  return formula;
}

const deadRanges: (file: PythonFile) => readonly TextRange[] = query(
  (file: PythonFile) => {
    const dead: TextRange[] = [];
    for (const range of semanticIndex(file).guardedRanges) {
      const last = dead.at(-1);
      if (!(last && rangeContains(last, range)) && !isReachable(range.reachability))
        dead.push(range);
    }
    return dead;
  },
  { initial: () => [] },
);

/** Decides every condition of the file, so it is for use after inference. */
export function isRangeReachable(file: PythonFile, range: TextRange): boolean {
  return !deadRanges(file).some((dead) => rangeContains(dead, range));
}

export function isScopeReachable(scope: Scope): boolean {
  return !scope.parent || (isReachable(scope.entry.reachability) && isScopeReachable(scope.parent));
}

export function isDefinitionReachable(definition: Definition): boolean {
  return isReachable(definition.reachability) && isScopeReachable(definition.scope);
}

/** Whether control can fall off the end of the scope, once it has entered it. */
export function canReachEnd(scope: Scope): boolean {
  return isReachable(scope.exit.reachability);
}
