import type { Definition } from "../binding/definition.js";
import type { PythonFile } from "../binding/python-file.js";
import type { Scope } from "../binding/scope.js";
import type { Diagnostic, DiagnosticId, Span } from "../diagnostics/diagnostic.js";
import type { Expr } from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import type { Annotation } from "./lookup.js";
import type { Type } from "./model.js";

/** Where diagnostics go. */
export interface Reporter {
  readonly file: PythonFile;
  /** Adds a diagnostic, and returns it so that labels and notes can follow. */
  report(id: DiagnosticId, range: TextRange, headline: string): Diagnostic;
  span(range: TextRange): Span;
}

/** Bits of `InferenceMode.flags`. The bits from `FirstForTypeExpressions` up are that folder's own. */
export const Mode = {
  /** Names resolve as at the end of their scope, as in a stub's annotations. */
  Deferred: 1,
  /** The nodes were parsed from a string, so the semantic index does not know them. */
  InStringAnnotation: 2,
  /** The value of `X: TypeAlias = ...`, or of another alias. */
  InAliasValue: 4,
  /** Inside a type expression, where a value is inferred only to be read as a type. */
  InTypeExpression: 8,
  FirstForTypeExpressions: 256,
} as const;

export interface InferenceMode {
  readonly scope: Scope;
  readonly flags: number;
  /** The function, class or alias that binds the legacy type variables that no outer scope does. */
  readonly binder: Definition | undefined;
  /** In a string annotation, the outermost string, which the semantic index does know. */
  readonly enclosingString: Expr | undefined;
}

/** The inference of one region of code, as calls and features see it. */
export interface InferenceContext extends Reporter {
  readonly scope: Scope;
  readonly mode: InferenceMode;
  /** The definition being inferred, if the region is one. */
  readonly definition: Definition | undefined;

  /** Infers a value expression and records its type. `expected` guides, and is not enforced. */
  infer(expr: Expr, expected?: Type): Type;
  inferTypeExpression(expr: Expr): Type;
  /** A type expression that may have qualifiers. Deferred where the file's annotations are. */
  inferAnnotation(expr: Expr): Annotation;

  /** The recorded type, or `Unknown` if the expression was not inferred. */
  typeOf(expr: Expr): Type;
  recorded(expr: Expr): Type | undefined;
  record(expr: Expr, type: Type): Type;

  /** Asks for the deferred part of a definition to be checked with its scope. */
  defer(definition: Definition): void;

  /** Runs `work` with part of the mode changed. */
  within<T>(changes: Partial<InferenceMode>, work: () => T): T;
  withFlags<T>(flags: number, work: () => T): T;

  /** A context whose types and diagnostics are thrown away, unless it is committed. */
  speculate(): InferenceContext;
  /** Hands what a speculative context found to the one that made it. */
  commit(): void;
  readonly diagnostics: readonly Diagnostic[];
  /** `speculate().infer(...)`, cached by expression and expected type so that nested calls stay cheap. */
  attempt(expr: Expr, expected: Type | undefined): Attempt;
}

export interface Attempt {
  readonly type: Type;
  readonly diagnostics: readonly Diagnostic[];
  /** Records the attempt's types and diagnostics in `target`. */
  commitTo(target: InferenceContext): void;
}
