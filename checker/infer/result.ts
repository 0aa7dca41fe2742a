import type { Definition } from "../binding/definition.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { sameValue } from "../query/same-value.js";
import type { Expr } from "../syntax/ast.js";
import { DIVERGENT, UNKNOWN } from "../types/atoms.js";
import type { Annotation } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { widenInCycle } from "../types/recursion.js";
import { ExpressionTypes } from "./expression-types.js";

/** What inference found in one region: a definition, its deferred part, an expression or a scope. */
export class InferenceResult {
  readonly types = new ExpressionTypes();
  /** The type that the region's own definition binds. */
  binding: Type | undefined = undefined;
  /** What the region's own definition declares. */
  declaration: Annotation | undefined = undefined;
  readonly diagnostics: Diagnostic[] = [];
  /** Definitions whose deferred parts are still to be checked. */
  readonly deferred: Definition[] = [];
  /** Stands for every type that is missing, while a cycle has yet to produce them. */
  fallback: Type | undefined = undefined;

  typeOf(expr: Expr): Type {
    return this.types.get(expr) ?? this.fallback ?? UNKNOWN;
  }

  /** Takes over the other region's expression types, diagnostics and deferred definitions. */
  include(other: InferenceResult): void {
    this.types.setAll(other.types);
    this.fallback ??= other.fallback;
    this.includeReports(other);
  }

  includeReports({ diagnostics, deferred }: InferenceResult): void {
    for (let at = 0; at < diagnostics.length; at++) this.diagnostics.push(diagnostics[at]);
    for (let at = 0; at < deferred.length; at++) this.deferred.push(deferred[at]);
  }
}

export function divergentResult(): InferenceResult {
  const result = new InferenceResult();
  result.fallback = DIVERGENT;
  return result;
}

/** Cycle recovery for a query that returns a region's result. */
export const RESULT_CYCLE = {
  initial: divergentResult,

  widen(previous: InferenceResult, next: InferenceResult, round: number): InferenceResult {
    next.types.asMap().forEach((type, expr) => {
      const widened = widenInCycle(previous.types.get(expr) ?? DIVERGENT, type, round);
      if (widened !== type) next.types.set(expr, widened);
    });
    next.binding &&= widenInCycle(previous.binding ?? DIVERGENT, next.binding, round);
    next.declaration &&= {
      type: widenInCycle(previous.declaration?.type ?? DIVERGENT, next.declaration.type, round),
      qualifiers: next.declaration.qualifiers,
    };
    return next;
  },

  equals(previous: InferenceResult, next: InferenceResult): boolean {
    if (previous.binding !== next.binding || !sameValue(previous.declaration, next.declaration))
      return false;
    const before = previous.types.asMap();
    const after = next.types.asMap();
    let isSame = before.size === after.size;
    // Each round parses string annotations anew, so their nodes cannot be compared.
    after.forEach((type, expr) => (isSame &&= expr.id < 0 || before.get(expr) === type));
    return isSame;
  },
};
