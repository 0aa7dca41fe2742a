import type { Expr } from "../syntax/ast.js";
import type { Type } from "../types/model.js";

/** Up to this many expressions, a scan is quicker than a hash table, and far smaller. */
const MAX_SCANNED = 12;

/** The types of a region's expressions. Most regions have only a few. */
export class ExpressionTypes {
  /** Each expression, and then its type. */
  private readonly pairs: (Expr | Type)[] = [];
  private positions: Map<Expr, number> | undefined = undefined;

  get size(): number {
    return this.pairs.length >> 1;
  }

  get(expr: Expr): Type | undefined {
    const at = this.find(expr);
    return at < 0 ? undefined : (this.pairs[at + 1] as Type);
  }

  set(expr: Expr, type: Type): void {
    const at = this.find(expr);
    if (at >= 0) this.pairs[at + 1] = type;
    else {
      this.positions?.set(expr, this.pairs.length);
      this.pairs.push(expr, type);
    }
  }

  forEach(visit: (type: Type, expr: Expr) => void): void {
    const { pairs } = this;
    for (let at = 0; at < pairs.length; at += 2) visit(pairs[at + 1] as Type, pairs[at] as Expr);
  }

  setAll({ pairs }: ExpressionTypes): void {
    for (let at = 0; at < pairs.length; at += 2) this.set(pairs[at] as Expr, pairs[at + 1] as Type);
  }

  private find(expr: Expr): number {
    const { pairs } = this;
    if (!this.positions && pairs.length > 2 * MAX_SCANNED) {
      this.positions = new Map();
      for (let at = 0; at < pairs.length; at += 2) this.positions.set(pairs[at] as Expr, at);
    }
    if (this.positions) return this.positions.get(expr) ?? -1;
    let at = pairs.length - 2;
    while (at >= 0 && pairs[at] !== expr) at -= 2;
    return at;
  }
}
