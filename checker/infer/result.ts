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

  includeReports(other: InferenceResult): void {
    for (const diagnostic of other.diagnostics) this.diagnostics.push(diagnostic);
    for (const definition of other.deferred) this.deferred.push(definition);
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
    next.types.forEach((type, expr) =>
      next.types.set(expr, widenInCycle(previous.types.get(expr) ?? DIVERGENT, type, round)),
    );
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
    let isSame = previous.types.size === next.types.size;
    // Each round parses string annotations anew, so their nodes cannot be compared.
    next.types.forEach(
      (type, expr) => (isSame &&= expr.id < 0 || previous.types.get(expr) === type),
    );
    return isSame;
  },
};
