import type * as ast from "../../syntax/ast.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/**
 * The value that goes into an attribute or an item. A union of receivers tries it under several
 * expected types, but its diagnostics must be reported once.
 */
export class AssignedValue {
  private readonly contexts = new Set<Type | undefined>();

  private constructor(
    private readonly cx: Inference,
    /** The expression, if there is one that can be inferred under an expected type. */
    readonly node: ast.Expr | undefined,
    /** Where the value comes from, such as the iterable of a loop. */
    readonly source: ast.Expr | undefined,
    private readonly type: Type | undefined,
    private isReported: boolean,
  ) {}

  static ofExpression(cx: Inference, node: ast.Expr, isReported = false): AssignedValue {
    return new AssignedValue(cx, node, node, undefined, isReported);
  }

  static ofType(cx: Inference, type: Type, source?: ast.Expr): AssignedValue {
    return new AssignedValue(cx, undefined, source, type, true);
  }

  readonly infer = (expected: Type | undefined): Type => {
    if (this.type) return this.type;
    this.contexts.add(expected);
    return this.cx.attempt(this.node!, expected).type;
  };

  /** Whether the caller is to report the expression. Once it is, nobody else will. */
  claim(): boolean {
    const isFree = !this.isReported;
    this.isReported = true;
    return isFree;
  }

  /** Reports the expression under its only expected type, or else under none. */
  settle(): void {
    if (!this.claim()) return;
    const [only] = this.contexts;
    this.cx.attempt(this.node!, this.contexts.size === 1 ? only : undefined).commitTo(this.cx);
  }
}
