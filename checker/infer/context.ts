import type { Definition } from "../binding/definition.js";
import { semanticIndex, type SemanticIndex } from "../binding/index.js";
import type { PythonFile } from "../binding/python-file.js";
import type { Scope } from "../binding/scope.js";
import { Diagnostic, type DiagnosticId, type Span, spanOf } from "../diagnostics/diagnostic.js";
import type { Expr, Node } from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import { UNKNOWN } from "../types/atoms.js";
import type { Attempt, InferenceContext, InferenceMode } from "../types/inference-context.js";
import type { Annotation } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { inferExpression } from "./expression.js";
import { inferDefinition, inferStandalone } from "./regions.js";
import { InferenceResult } from "./result.js";
import { inferAnnotation, inferTypeExpression } from "./type-expressions/index.js";

/** One way of inferring an expression, linked to the others that were tried. */
class Trial implements Attempt {
  constructor(
    readonly type: Type,
    private readonly result: InferenceResult,
    readonly expected: Type | undefined,
    readonly previous: Trial | undefined,
  ) {}

  get diagnostics(): readonly Diagnostic[] {
    return this.result.diagnostics;
  }

  commitTo(target: InferenceContext): void {
    (target as Inference).include(this.result);
  }
}

type Attempts = Map<Expr, Trial>;

/** The state of inferring one region. The rules themselves are free functions over it. */
export class Inference implements InferenceContext {
  readonly file: PythonFile;
  readonly index: SemanticIndex;
  readonly result = new InferenceResult();
  mode: InferenceMode;
  /** Shared with speculative contexts, but not across a lambda's assumed parameter types. */
  private attempts: Attempts | undefined = undefined;

  constructor(
    scope: Scope,
    readonly definition: Definition | undefined = undefined,
    private readonly parent: Inference | undefined = undefined,
  ) {
    this.file = scope.file;
    this.index = parent?.index ?? semanticIndex(scope.file);
    this.mode = parent?.mode ?? { scope, flags: 0, binder: undefined, enclosingString: undefined };
  }

  get scope(): Scope {
    return this.mode.scope;
  }

  get diagnostics(): readonly Diagnostic[] {
    return this.result.diagnostics;
  }

  infer(expr: Expr, expected?: Type): Type {
    const standalone = this.index.standaloneOf(expr);
    if (!standalone) return this.inferHere(expr, expected);
    const result = inferStandalone(standalone, expected);
    this.include(result);
    return this.record(expr, result.typeOf(expr));
  }

  /** Like `infer`, even if the expression has a region of its own. */
  inferHere(expr: Expr, expected?: Type): Type {
    return this.record(expr, inferExpression(this, expr, expected));
  }

  inferTypeExpression(expr: Expr): Type {
    return inferTypeExpression(this, expr);
  }

  inferAnnotation(expr: Expr): Annotation {
    return inferAnnotation(this, expr);
  }

  typeOf(expr: Expr): Type {
    return this.recorded(expr) ?? this.result.fallback ?? UNKNOWN;
  }

  recorded(expr: Expr): Type | undefined {
    return this.result.types.get(expr) ?? this.parent?.recorded(expr);
  }

  record(expr: Expr, type: Type): Type {
    this.result.types.set(expr, type);
    return type;
  }

  report(id: DiagnosticId, range: TextRange, headline: string): Diagnostic {
    const diagnostic = new Diagnostic(id, this.span(range), headline);
    this.result.diagnostics.push(diagnostic);
    return diagnostic;
  }

  span(range: TextRange): Span {
    return spanOf(this.file.source, range);
  }

  bind(definition: Definition, type: Type): void {
    if (definition === this.definition) this.result.binding = type;
  }

  declare(definition: Definition, annotation: Annotation): void {
    if (definition === this.definition) this.result.declaration = annotation;
  }

  defer(definition: Definition): void {
    this.result.deferred.push(definition);
  }

  /** A diagnostic that is included twice is still reported once. */
  include(result: InferenceResult): void {
    this.result.include(result);
  }

  /** Infers a definition in its own region, includes what it found, and gives the type bound. */
  includeDefinition(definition: Definition): Type {
    const result = inferDefinition(definition);
    this.include(result);
    return result.binding ?? result.fallback ?? UNKNOWN;
  }

  /** Takes the diagnostics of the definition at a node, if there is one, but not its types. */
  checkDefinitionAt(node: Node): boolean {
    const definition = this.index.definitionOf(node);
    if (definition) this.result.includeReports(inferDefinition(definition));
    return definition !== undefined;
  }

  within<T>(changes: Partial<InferenceMode>, work: () => T): T {
    const { mode, attempts } = this;
    this.mode = {
      scope: changes.scope ?? mode.scope,
      flags: changes.flags ?? mode.flags,
      binder: "binder" in changes ? changes.binder : mode.binder,
      enclosingString:
        "enclosingString" in changes ? changes.enclosingString : mode.enclosingString,
    };
    if (changes.scope) this.attempts = undefined;
    const value = work();
    this.mode = mode;
    if (changes.scope) this.attempts = attempts;
    return value;
  }

  withFlags<T>(flags: number, work: () => T): T {
    const added = flags & ~this.mode.flags;
    return added === 0 ? work() : this.within({ flags: this.mode.flags | added }, work);
  }

  speculate(): Inference {
    const child = new Inference(this.scope, this.definition, this);
    child.attempts = this.attempts ??= new Map();
    return child;
  }

  commit(): void {
    this.parent?.include(this.result);
  }

  attempt(expr: Expr, expected: Type | undefined): Attempt {
    const attempts: Attempts = (this.attempts ??= new Map());
    for (let trial = attempts.get(expr); trial; trial = trial.previous)
      if (trial.expected === expected) return trial;
    const child = this.speculate();
    const type = child.infer(expr, expected);
    const trial = new Trial(type, child.result, expected, attempts.get(expr));
    attempts.set(expr, trial);
    return trial;
  }
}
