import type { Keyed } from "../query/store.js";
import type * as ast from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import type { Formula } from "./formula.js";
import type { Place } from "./place.js";
import type { PlaceState } from "./place-state.js";
import type { PythonFile } from "./python-file.js";
import type { Scope } from "./scope.js";

/** An expression inferred on its own, because several definitions or a predicate need its type. */
export interface StandaloneExpression extends Keyed {
  readonly file: PythonFile;
  /** The scope in which it is evaluated. */
  readonly scope: Scope;
  readonly node: ast.Expr;
}

/** A tuple or list of targets, with the value that is spread over it. */
export interface Unpack extends Keyed {
  readonly file: PythonFile;
  /** The scope of the targets. A comprehension's first iterable has another one. */
  readonly scope: Scope;
  readonly target: ast.Tuple | ast.List;
  readonly value: StandaloneExpression;
  /** Whether the value itself is unpacked, its elements, or what `__enter__` returns. */
  readonly source: "assign" | "iterate" | "enter";
  readonly isAsync: boolean;
}

/** Attributes and subscripts have definitions only if they are places: `a.b[0]`, but not `f().b`. */
export type Target = ast.Name | ast.Attribute | ast.Subscript;

interface DefinitionOf<Kind extends string, Node extends ast.Node> extends Keyed {
  readonly kind: Kind;
  readonly file: PythonFile;
  readonly scope: Scope;
  readonly place: Place;
  /** The node under which `SemanticIndex.definitionOf` finds it. */
  readonly node: Node;
  /** When it is reached, once its scope is. */
  readonly reachability: Formula;
  /** The place's bindings, and its declarations, just before it. */
  readonly shadows: PlaceState;
  readonly declarations: PlaceState;
}

/** `import a.b` binds `a`; `import a.b as c` binds `c`. */
export interface ImportDefinition extends DefinitionOf<"import", ast.Alias> {
  readonly statement: ast.Import;
}
export interface ImportFromDefinition extends DefinitionOf<"import-from", ast.Alias> {
  readonly statement: ast.ImportFrom;
}
/** One for each name that `from m import *` may bind. */
export interface StarImportDefinition extends DefinitionOf<"star-import", ast.Alias> {
  readonly statement: ast.ImportFrom;
  readonly importedFile: PythonFile;
}
/** In a package's `__init__`, `from .a.b import c` also binds the submodule `a`. */
export type SubmoduleImportDefinition = DefinitionOf<"submodule-import", ast.ImportFrom>;
export type FunctionDefinition = DefinitionOf<"function", ast.FunctionDef>;
export type ClassDefinition = DefinitionOf<"class", ast.ClassDef>;
export type TypeAliasDefinition = DefinitionOf<"type-alias", ast.TypeAlias>;
export type TypeParameterDefinition = DefinitionOf<"type-parameter", ast.TypeParam>;
/** Its scope is the function's body. */
export interface ParameterDefinition extends DefinitionOf<"parameter", ast.Parameter> {
  readonly owner: ast.FunctionDef;
  readonly index: number;
}
export interface LambdaParameterDefinition extends DefinitionOf<"lambda-parameter", ast.Parameter> {
  readonly owner: ast.Lambda;
  readonly index: number;
}
export interface AssignmentDefinition extends DefinitionOf<"assignment", Target> {
  readonly statement: ast.Assign;
  /** The value, unless the only target is a bare name: that definition infers the value itself. */
  readonly standalone: StandaloneExpression | undefined;
  readonly unpack: Unpack | undefined;
}
export interface AnnotatedAssignmentDefinition extends DefinitionOf<
  "annotated-assignment",
  Target
> {
  readonly statement: ast.AnnAssign;
}
export interface AugmentedAssignmentDefinition extends DefinitionOf<
  "augmented-assignment",
  Target
> {
  readonly statement: ast.AugAssign;
}
export interface ForDefinition extends DefinitionOf<"for", Target> {
  readonly statement: ast.For;
  /** The iterable. */
  readonly standalone: StandaloneExpression;
  readonly unpack: Unpack | undefined;
}
export interface WithDefinition extends DefinitionOf<"with", Target> {
  readonly statement: ast.With;
  readonly item: ast.WithItem;
  /** The context manager. */
  readonly standalone: StandaloneExpression;
  readonly unpack: Unpack | undefined;
}
export interface ComprehensionDefinition extends DefinitionOf<"comprehension", Target> {
  readonly generator: ast.Comprehension;
  /** The first iterable is evaluated in the enclosing scope. */
  readonly isFirst: boolean;
  /** The iterable. */
  readonly standalone: StandaloneExpression;
  readonly unpack: Unpack | undefined;
}
/** `x := value`. Within a comprehension, the enclosing scope sees it through `NestedBindings`. */
export type NamedExpressionDefinition = DefinitionOf<"named-expression", ast.Named>;
export interface MatchCaptureDefinition extends DefinitionOf<
  "match-capture",
  ast.MatchAs | ast.MatchStar | ast.MatchMapping
> {
  readonly matchCase: CasePattern;
}
export interface ExceptHandlerDefinition extends DefinitionOf<"except-handler", ast.ExceptHandler> {
  readonly isStar: boolean;
}
/** `d = {"k": value}` also binds the place `d["k"]`. The node is the value. */
export interface DictKeyDefinition extends DefinitionOf<"dict-key", ast.Expr> {
  /** The definition of the outermost target, whose inference covers the value. */
  readonly assignment: Definition;
}
/** Stands at the head of a loop for whatever the back edges bind to a place. */
export interface LoopHeaderDefinition extends DefinitionOf<"loop-header", ast.Node> {
  /** Filled in at the end of the loop. */
  readonly backEdge: { state: PlaceState; reachability: Formula };
  /** The lowest `order` of what the loop itself binds. */
  readonly firstOrder: number;
}
export interface NestedSource {
  readonly scope: Scope;
  readonly place: Place;
}
/** Stands for what a nested scope binds through `global`, `nonlocal` or a comprehension's `:=`. */
export interface NestedBindingsDefinition extends DefinitionOf<"nested-bindings", ast.Node> {
  /** The same name in each nested scope that binds it. */
  readonly sources: readonly NestedSource[];
  /** The nested scope runs where it stands, as a comprehension does. */
  readonly isEager: boolean;
}

/** A binding or declaration of a place. */
export type Definition =
  | ImportDefinition
  | ImportFromDefinition
  | StarImportDefinition
  | SubmoduleImportDefinition
  | FunctionDefinition
  | ClassDefinition
  | TypeAliasDefinition
  | TypeParameterDefinition
  | ParameterDefinition
  | LambdaParameterDefinition
  | AssignmentDefinition
  | AnnotatedAssignmentDefinition
  | AugmentedAssignmentDefinition
  | ForDefinition
  | WithDefinition
  | ComprehensionDefinition
  | NamedExpressionDefinition
  | MatchCaptureDefinition
  | ExceptHandlerDefinition
  | DictKeyDefinition
  | LoopHeaderDefinition
  | NestedBindingsDefinition;

export type DefinitionKind = Definition["kind"];
export type DefinitionOfKind<Kind extends DefinitionKind> = Extract<Definition, { kind: Kind }>;

/** A `case` of a `match`, linked to the one before it, which must have failed. */
export interface CasePattern extends Keyed {
  readonly scope: Scope;
  readonly subject: StandaloneExpression;
  readonly node: ast.MatchCase;
  readonly previous: CasePattern | undefined;
}

/** Whether the definition fixes the type that the place may hold. */
export function isDeclaration(definition: Definition): boolean {
  switch (definition.kind) {
    case "function":
    case "class":
    case "type-alias":
    case "type-parameter":
    case "annotated-assignment":
    case "import":
    case "import-from":
    case "star-import":
      return true;
    case "parameter":
      return definition.node.annotation !== undefined;
    default:
      return false;
  }
}

/** Whether the definition gives the place a value. In a stub, a bare `x: int` does. */
export function isBinding(definition: Definition): boolean {
  return (
    definition.kind !== "annotated-assignment" ||
    definition.statement.value !== undefined ||
    definition.file.source.isStub
  );
}

/** The binder made it up: it has no syntax of its own. */
export function isSynthetic(definition: Definition): boolean {
  const { kind } = definition;
  return kind === "loop-header" || kind === "nested-bindings" || kind === "dict-key";
}

/** A stub exports an import only if it is written `import a as a` or `from m import a as a`. */
export function isReExported(definition: Definition): boolean {
  if (definition.kind !== "import" && definition.kind !== "import-from") return true;
  const { name, asName } = definition.node;
  if (asName !== undefined) return asName.text === name.text;
  // `from . import a` in a package's `__init__` names a submodule, which is an attribute anyway.
  const { file, scope } = definition;
  if (definition.kind !== "import-from" || !file.isPackage || scope.kind !== "module") return false;
  const { level, module } = definition.statement;
  return module ? level === 0 && module.text === file.moduleName : level === 1;
}

/** The range of the name or target that is defined. */
export function targetRange(definition: Definition): TextRange {
  switch (definition.kind) {
    case "import":
    case "import-from":
    case "star-import":
      return definition.node.asName ?? definition.node.name;
    case "submodule-import":
      return definition.node.module ?? definition.node;
    case "function":
    case "class":
    case "type-alias":
    case "type-parameter":
    case "parameter":
    case "lambda-parameter":
      return definition.node.name;
    case "named-expression":
      return definition.node.target;
    case "match-capture": {
      const { node } = definition;
      return (node.kind === "MatchMapping" ? node.rest : node.name) ?? node;
    }
    case "except-handler":
      return definition.node.name ?? definition.node;
    default:
      return definition.node;
  }
}

/** The range of the whole definition: an assignment with its value, a function with its body. */
export function fullRange(definition: Definition): TextRange {
  switch (definition.kind) {
    case "assignment":
      return { start: definition.node.start, end: definition.statement.value.end };
    case "annotated-assignment":
    case "augmented-assignment":
      return definition.statement;
    default:
      return definition.node;
  }
}

/** The expression that is assigned as a whole to the place, if there is one. */
export function assignedValue(definition: Definition): ast.Expr | undefined {
  switch (definition.kind) {
    case "assignment":
      return definition.unpack === undefined ? definition.statement.value : undefined;
    case "annotated-assignment":
      return definition.statement.value;
    case "named-expression":
      return definition.node.value;
    default:
      return undefined;
  }
}
