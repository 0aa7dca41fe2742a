import type { StandaloneExpression } from "../../binding/definition.js";
import { placeKey } from "../../binding/place.js";
import type { Scope } from "../../binding/scope.js";
import { settingsOf } from "../../modules/index.js";
import type { AnalysisSettings } from "../../modules/settings.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { walk } from "../../syntax/walk.js";
import { rangeContains } from "../../text/range.js";
import type { Type } from "../../types/model.js";
import { inferStandalone } from "../regions.js";

const walrusesIn: (expression: StandaloneExpression) => readonly ast.Named[] = query(
  ({ node }: StandaloneExpression) => {
    const found: ast.Named[] = [];
    walk(node, (each) => {
      if (each.kind === "Named") found.push(each);
    });
    return found;
  },
  { initial: () => [] },
);

function startsFrom(place: string, name: string): boolean {
  if (!place.startsWith(name)) return false;
  return place.length === name.length || place[name.length] === "." || place[name.length] === "[";
}

/** A condition or match subject, read for what it says about one place. */
export class Site {
  readonly scope: Scope;
  /** Counts the `TypeGuard`s that have replaced the type. */
  replacements = 0;
  /** A type was read that a cycle has yet to produce. */
  isProvisional = false;
  private readonly rebindings: readonly ast.Named[];

  constructor(
    private readonly expression: StandaloneExpression,
    readonly place: string,
  ) {
    this.scope = expression.scope;
    const walruses = walrusesIn(expression);
    this.rebindings =
      walruses.length === 0
        ? walruses
        : walruses.filter(({ target }) => target.kind === "Name" && startsFrom(place, target.name));
  }

  get analysis(): AnalysisSettings {
    return settingsOf(this.scope.file).analysis;
  }

  typeOf(expr: ast.Expr): Type {
    const result = inferStandalone(this.expression);
    this.isProvisional ||= result.fallback !== undefined && !result.types.get(expr);
    return result.typeOf(expr);
  }

  /** The value of `expr` is the one that the place holds after the test. */
  isPlace(expr: ast.Expr): boolean {
    if (placeKey(expr) === this.place && !this.isReboundAfter(expr)) return true;
    return expr.kind === "Named" && this.isPlace(expr.value);
  }

  /** A `:=` gives the place a new value once `expr` has been evaluated. */
  isReboundAfter(expr: ast.Expr): boolean {
    return this.rebindings.some(
      (walrus) => walrus.end > expr.start && !rangeContains(expr, walrus),
    );
  }
}

/** `(name := value)` has the value of `value`. */
export function withoutWalrus(expr: ast.Expr): ast.Expr {
  return expr.kind === "Named" ? withoutWalrus(expr.value) : expr;
}

/** The argument of a call that has exactly one, by position. */
export function soleArgumentOf({ arguments: { args, keywords } }: ast.Call): ast.Expr | undefined {
  return args.length === 1 && keywords.length === 0 && args[0].kind !== "Starred"
    ? args[0]
    : undefined;
}

/** `builtins.len` for that function, and `builtins.type` for that class. */
export function knownCalleeOf(site: Site, call: ast.Call): string | undefined {
  const callee = site.typeOf(call.func);
  if (callee.kind === "function") return callee.known;
  return callee.kind === "class" && callee.known ? `builtins.${callee.known}` : undefined;
}
