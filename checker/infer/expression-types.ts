import type { Expr } from "../syntax/ast.js";
import type { Type } from "../types/model.js";

/** Among this many expressions, a scan is quicker than a hash table, and far smaller. */
const MAX_SCANNED = 16;

/**
 * The types of a region's expressions, as a log in which a later record wins. Most records are never
 * read, and most reads are of a recent one, so an index is built only when a scan fails.
 */
export class ExpressionTypes {
  /** Each expression, and then its type. */
  private readonly pairs: (Expr | Type)[] = [];
  private index: Map<Expr, Type> | undefined = undefined;
  /** How much of `pairs` the index covers. */
  private indexed = 0;

  get(expr: Expr): Type | undefined {
    const { pairs } = this;
    const end = Math.max(this.indexed, pairs.length - 2 * MAX_SCANNED);
    for (let at = pairs.length - 2; at >= end; at -= 2)
      if (pairs[at] === expr) return pairs[at + 1] as Type;
    return end === 0 ? undefined : this.asMap().get(expr);
  }

  set(expr: Expr, type: Type): void {
    this.pairs.push(expr, type);
  }

  setAll({ pairs }: ExpressionTypes): void {
    for (let at = 0; at < pairs.length; at++) this.pairs.push(pairs[at]);
  }

  asMap(): ReadonlyMap<Expr, Type> {
    const { pairs } = this;
    const index = (this.index ??= new Map<Expr, Type>());
    for (let at = this.indexed; at < pairs.length; at += 2)
      index.set(pairs[at] as Expr, pairs[at + 1] as Type);
    this.indexed = pairs.length;
    return index;
  }
}
