import { Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import type { PythonVersion } from "../../text/python-version.js";
import type { TextRange } from "../../text/range.js";
import type { SourceFile } from "../../text/source-file.js";
import type { Expr, Identifier, Return } from "../ast.js";

export const enum Use {
  Read = 1,
  Bound = 2,
  Parameter = 4,
  Global = 8,
  Nonlocal = 16,
}

export type ScopeKind =
  "module" | "class" | "function" | "lambda" | "comprehension" | "generator" | "annotation";

/** Just enough of a scope for the compiler's own checks. */
export class Scope {
  readonly uses = new Map<string, number>();
  readonly returnsWithValue: Return[] = [];
  /** For a comprehension, the names in all its `for` targets. */
  readonly iterationNames: string[] = [];
  /** Those of them whose `for` clause has been reached. */
  readonly activeNames: string[] = [];
  hasYield = false;
  loopDepth = 0;

  constructor(
    readonly kind: ScopeKind,
    readonly parent: Scope | undefined,
    readonly isAsync: boolean,
  ) {}

  get isComprehension(): boolean {
    return this.kind === "comprehension" || this.kind === "generator";
  }

  /** The nearest scope, this one included, that is not a comprehension. */
  get owner(): Scope {
    return this.isComprehension && this.parent ? this.parent.owner : this;
  }

  /** The nearest scope, this one included, that does not just hold type parameters or an alias. */
  get runtime(): Scope {
    return this.kind === "annotation" && this.parent ? this.parent.runtime : this;
  }

  usesOf(name: string): number {
    return this.uses.get(name) ?? 0;
  }

  record(name: string, use: Use): void {
    this.uses.set(name, this.usesOf(name) | use);
  }
}

export class SemanticContext {
  readonly errors: Diagnostic[] = [];
  /** Resolved at the end, because the binding may come later in its function. */
  readonly nonlocals: {
    readonly scope: Scope;
    readonly name: string;
    readonly statement: TextRange;
  }[] = [];
  scope = new Scope("module", undefined, false);
  futureAnnotations = false;
  futureImportsAllowed = true;
  iterableDepth = 0;
  tryDepth = 0;
  /** Names are only recorded in files that can have a `global` or `nonlocal` statement. */
  readonly tracksNames: boolean;

  constructor(
    readonly source: SourceFile,
    readonly pythonVersion: PythonVersion,
  ) {
    this.tracksNames = /\b(?:global|nonlocal)\b/.test(source.text);
  }

  error(message: string, range: TextRange): void {
    this.errors.push(new Diagnostic("invalid-syntax", spanOf(this.source, range), message));
  }

  bind(name: Identifier | undefined, use = Use.Bound): void {
    if (!name) return;
    if (name.text === "__debug__") this.error("cannot assign to `__debug__`", name);
    if (this.tracksNames) this.scope.record(name.text, use);
  }

  within(kind: ScopeKind, isAsync: boolean, body: (scope: Scope) => void): void {
    const outer = this.scope;
    body((this.scope = new Scope(kind, outer, isAsync)));
    this.scope = outer;
  }
}

export function targetNames(target: Expr): string[] {
  if (target.kind === "Name") return [target.name];
  if (target.kind === "Starred") return targetNames(target.value);
  return target.kind === "Tuple" || target.kind === "List"
    ? target.elements.flatMap(targetNames)
    : [];
}
