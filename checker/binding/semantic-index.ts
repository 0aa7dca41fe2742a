import type * as ast from "../syntax/ast.js";
import { rangeContains, type TextRange } from "../text/range.js";
import type {
  CasePattern,
  ClassDefinition,
  Definition,
  FunctionDefinition,
  StandaloneExpression,
  TypeAliasDefinition,
  TypeParameterDefinition,
  Unpack,
} from "./definition.js";
import type { Slots } from "./flow-state.js";
import type { Formula } from "./formula.js";
import { groupByName } from "./group-by-name.js";
import type { Place } from "./place.js";
import type { PlaceState } from "./place-state.js";
import type { PythonFile } from "./python-file.js";
import type { Saved } from "./saved-conditions.js";
import { Scope, type ScopeNode } from "./scope.js";

/** A binding or declaration of `self.name`, where `self` is a method's first parameter. */
export interface AttributeAssignment {
  readonly name: string;
  /** The method's body. The definition may be in an eager scope within it. */
  readonly method: Scope;
  readonly definition: Definition;
}

/** A load that an unannotated `name = <display or call>` reaches, with its simple statement. */
export interface CollectionUse {
  readonly statement: ast.Stmt;
  readonly name: ast.Expr;
}

/** A load of a place, with what may be bound to it there. */
export interface Use {
  readonly scope: Scope;
  readonly place: Place;
  readonly state: PlaceState;
  readonly reachability: Formula;
}

/** Code that runs only if its formula holds. */
export interface GuardedRange extends TextRange {
  readonly reachability: Formula;
}

const NONE: readonly never[] = [];

/** What binding found in one file. The public fields that are tables are filled by the binder. */
export class SemanticIndex {
  readonly moduleScope: Scope;
  hasFutureAnnotations = false;
  /** Each module that an `import` statement loads: `import a.b` adds `a` and `a.b`. */
  readonly importedModules = new Set<string>();

  readonly definitions = new Map<ast.Node, Definition>();
  readonly starDefinitions = new Map<ast.Node, Definition[]>();
  readonly bodyScopes = new Map<ast.Node, Scope>();
  readonly typeParamScopes = new Map<ast.Node, Scope>();
  readonly standalones = new Map<ast.Node, StandaloneExpression>();
  readonly unpacks = new Map<ast.Node, Unpack>();
  readonly casePatterns = new Map<ast.MatchCase, CasePattern>();
  readonly methodAttributes = new Map<Scope, AttributeAssignment[]>();
  readonly collections = new Map<ast.Expr, CollectionUse[]>();
  readonly uses = new Map<ast.Node, Use>();
  /** The state at each `**place` argument, for the keys that are known there. */
  readonly spreadStates = new Map<ast.Node, Slots>();
  /** The condition that an assignment holds, with the state before it. */
  readonly savedBy = new Map<Definition, Saved>();
  /** For a name in a test, the condition that it was assigned, if that still holds. */
  readonly savedConditions = new Map<ast.Node, StandaloneExpression>();
  readonly guardedRanges: GuardedRange[] = [];
  readonly typeCheckingBlocks: TextRange[] = [];
  /** While some bodies are unbound, a node that is not found may be in one of them. */
  pendingBodies = 0;
  private readonly classAttributes = new Map<Scope, Map<string, AttributeAssignment[]>>();

  constructor(readonly file: PythonFile) {
    this.moduleScope = new Scope(file, "module", file.parsed.module, undefined);
  }

  /** The body scope of a module, class, function, lambda, comprehension or `type` statement. */
  scopeOfNode(node: ScopeNode): Scope {
    const scope = this.tryScopeOfNode(node);
    if (scope === undefined) throw new Error(`A ${node.kind} node was never bound`);
    return scope;
  }

  /** Like `scopeOfNode`, for nodes that may come from a string annotation, which have no scope. */
  tryScopeOfNode(node: ScopeNode): Scope | undefined {
    return node.kind === "Module" ? this.moduleScope : this.find(this.bodyScopes, node);
  }

  typeParamsScopeOf(node: ast.ClassDef | ast.FunctionDef | ast.TypeAlias): Scope | undefined {
    return node.typeParams === undefined ? undefined : this.find(this.typeParamScopes, node);
  }

  /** The definition whose `node` this is. */
  definitionOf(node: ast.FunctionDef): FunctionDefinition;
  definitionOf(node: ast.ClassDef): ClassDefinition;
  definitionOf(node: ast.TypeAlias): TypeAliasDefinition;
  definitionOf(node: ast.TypeParam): TypeParameterDefinition;
  definitionOf(node: ast.Node): Definition | undefined;
  definitionOf(node: ast.Node): Definition | undefined {
    return this.find(this.definitions, node);
  }

  /** Like `definitionOf`, but also for the `*` of a star import, which has many. */
  definitionsOf(node: ast.Node): readonly Definition[] {
    const single = this.definitionOf(node);
    return single === undefined ? (this.starDefinitions.get(node) ?? NONE) : [single];
  }

  /** Present if the expression is inferred on its own. Its scope must have been bound. */
  standaloneOf(node: ast.Expr): StandaloneExpression | undefined {
    return this.standalones.get(node);
  }

  /** The unpacking whose outermost target this is. */
  unpackOf(target: ast.Expr): Unpack | undefined {
    return this.unpacks.get(target);
  }

  /** The `self.name` and `cls.name` definitions in the methods of a class, by name. */
  attributeAssignments(classScope: Scope): ReadonlyMap<string, readonly AttributeAssignment[]> {
    let byName = this.classAttributes.get(classScope);
    if (byName) return byName;
    const assignments = classScope.children.flatMap((child) => {
      if (!mayAssignAttributes(child)) return [];
      const method = this.scopeOfNode(child.node);
      method.bindBody();
      return this.methodAttributes.get(method) ?? [];
    });
    this.classAttributes.set(classScope, (byName = groupByName(assignments, ({ name }) => name)));
    return byName;
  }

  /** The later loads in its scope from which an empty container can learn its element type. */
  collectionUses(value: ast.Expr): readonly CollectionUse[] {
    return this.collections.get(value) ?? NONE;
  }

  /** The range is in an `if TYPE_CHECKING:` block, or the `else` of `if not TYPE_CHECKING:`. */
  isInTypeCheckingBlock(range: TextRange): boolean {
    return this.typeCheckingBlocks.some((block) => rangeContains(block, range));
  }

  /** Every scope, each before its children. */
  allScopes(): Scope[] {
    const scopes: Scope[] = [];
    const visit = (scope: Scope): void => {
      scopes.push(scope);
      for (const child of scope.children) visit(child);
    };
    visit(this.moduleScope);
    return scopes;
  }

  private find<T>(table: Map<ast.Node, T>, node: ast.Node): T | undefined {
    const found = table.get(node);
    if (found !== undefined || this.pendingBodies === 0) return found;
    for (let scope: Scope | undefined = this.moduleScope; scope !== undefined;) {
      scope = scope.children.findLast((child) => rangeContains(child.node, node));
      const bound = table.get(node);
      if (bound !== undefined) return bound;
    }
    return undefined;
  }
}

/** In a stub, a body of `...` or a docstring is not worth binding. */
function mayAssignAttributes({ node, file }: Scope): boolean {
  if (node.kind !== "FunctionDef") return false;
  return !file.source.isStub || node.body.some(({ kind }) => kind !== "ExprStmt");
}
