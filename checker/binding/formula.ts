import { isLocal, type Keyed, newId } from "../query/store.js";
import type * as ast from "../syntax/ast.js";
import type { CasePattern, StandaloneExpression, StarImportDefinition } from "./definition.js";

/** A fact about one point of the code, which only types can decide. */
export type Predicate =
  | { readonly kind: "truthy"; readonly test: StandaloneExpression }
  | { readonly kind: "matches"; readonly pattern: CasePattern }
  /** A call that is a statement of its own comes back. `statement` is the call, or its `await`. */
  | {
      readonly kind: "returns";
      readonly callee: StandaloneExpression;
      readonly statement: ast.Call | ast.Await;
    }
  | { readonly kind: "swallows"; readonly manager: StandaloneExpression; readonly isAsync: boolean }
  /** The iterable, a call such as `range(3)`, yields at least once. */
  | { readonly kind: "yields"; readonly iterable: StandaloneExpression }
  | { readonly kind: "imports"; readonly definition: StarImportDefinition }
  | { readonly kind: "reached"; readonly formula: Formula };

/** When a point of the code is reached. */
export type Formula = Constant | Guarded | Alternatives;

interface Constant extends Keyed {
  readonly kind: "constant";
  readonly depth: 0;
}
/** `parent` is reached, and the predicate has the given outcome. */
export interface Guarded extends Keyed {
  readonly kind: "guarded";
  readonly depth: number;
  readonly parent: Formula;
  readonly predicate: Predicate;
  readonly isPositive: boolean;
}
export interface Alternatives extends Keyed {
  readonly kind: "alternatives";
  readonly depth: number;
  readonly options: readonly Formula[];
}

export const ALWAYS: Formula = { kind: "constant", id: 0, depth: 0 };
export const UNREACHABLE: Formula = { kind: "constant", id: 0, depth: 0 };

export function guarded(
  owner: Keyed,
  parent: Formula,
  predicate: Predicate,
  isPositive: boolean,
): Formula {
  if (parent === UNREACHABLE) return parent;
  const id = newId(isLocal(owner));
  return { kind: "guarded", id, depth: parent.depth + 1, parent, predicate, isPositive };
}

export function anyOf(owner: Keyed, formulas: readonly Formula[]): Formula {
  const options: Formula[] = [];
  let depth = 0;
  for (const formula of formulas) {
    if (formula === ALWAYS) return ALWAYS;
    const last = options.at(-1);
    if (formula === UNREACHABLE || (last && implies(formula, last))) continue;
    options.push(formula);
    depth = Math.max(depth, formula.depth);
  }
  if (options.length <= 1) return options[0] ?? UNREACHABLE;
  return { kind: "alternatives", id: newId(isLocal(owner)), depth: depth + 1, options };
}

/** How far back `implies` looks, so that long straight code stays linear. */
const MAX_IMPLICATION_STEPS = 64;

/** Whether `formula` is plainly `other` with further guards. */
export function implies(formula: Formula, other: Formula): boolean {
  if (other === ALWAYS) return true;
  for (let steps = 0; steps < MAX_IMPLICATION_STEPS && formula !== other; steps++) {
    if (formula.kind !== "guarded") return false;
    formula = formula.parent;
  }
  return formula === other;
}
