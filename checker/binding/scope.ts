import { isLocal, type Keyed, newId } from "../query/store.js";
import type * as ast from "../syntax/ast.js";
import type { Definition } from "./definition.js";
import type { Snapshot } from "./flow-state.js";
import { ALWAYS } from "./formula.js";
import { PlaceTable } from "./place.js";
import type { PythonFile } from "./python-file.js";

export type ScopeKind =
  | "module"
  | "class"
  | "function"
  | "lambda"
  | "comprehension"
  /** The value of a `type` statement. */
  | "type-alias"
  /** Holds the type parameters of the class, function or alias that is its node. */
  | "type-params";

export type ScopeNode =
  ast.Module | ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.ComprehensionExpr | ast.TypeAlias;

const START: Snapshot = { slots: [], reachability: ALWAYS };

export class Scope implements Keyed {
  readonly id: number;
  /** The function or lambda contains a `yield`. */
  isGenerator = false;
  /** The class, function or alias definition that the scope belongs to. */
  definition: Definition | undefined = undefined;
  /** The state of the parent where the scope's node stands. */
  entry = START;
  /** The scope's node is within an `if TYPE_CHECKING:` block, at any depth. */
  inTypeChecking = false;
  /** Most functions' bodies, and those of a stub's classes, are bound when they are first looked into. */
  pendingBody: (() => void) | undefined = undefined;
  private childScopes: Scope[] | undefined = undefined;
  private placeTable: PlaceTable | undefined = undefined;
  private finalState = START;

  constructor(
    readonly file: PythonFile,
    readonly kind: ScopeKind,
    readonly node: ScopeNode,
    readonly parent: Scope | undefined,
  ) {
    this.id = newId(isLocal(file));
  }

  get children(): Scope[] {
    this.bindBody();
    return (this.childScopes ??= []);
  }

  get places(): PlaceTable {
    this.bindBody();
    return (this.placeTable ??= new PlaceTable());
  }

  /** The state in which control falls off the end. */
  get exit(): Snapshot {
    this.bindBody();
    return this.finalState;
  }

  set exit(state: Snapshot) {
    this.finalState = state;
  }

  /** Its code runs where it stands, so it sees the enclosing scope as it is at that point. */
  get isEager(): boolean {
    return this.kind !== "function" && this.kind !== "lambda" && this.kind !== "type-alias";
  }

  /** Nested scopes can close over its names. */
  get isFunctionLike(): boolean {
    return this.kind !== "module" && this.kind !== "class";
  }

  /** It sees the names of a class body that directly encloses it. */
  get isAnnotation(): boolean {
    return this.kind === "type-params" || this.kind === "type-alias";
  }

  /** The scope in which the node stands: the parent, skipping the node's own type parameters. */
  get outer(): Scope | undefined {
    const { parent } = this;
    return parent?.kind === "type-params" && parent.node === this.node ? parent.parent : parent;
  }

  bindBody(): void {
    const bind = this.pendingBody;
    if (bind === undefined) return;
    this.pendingBody = undefined;
    bind();
  }
}

/** The scope itself or the nearest one around it that is of this kind. */
export function enclosingScope(scope: Scope | undefined, kind: ScopeKind): Scope | undefined {
  while (scope !== undefined && scope.kind !== kind) scope = scope.parent;
  return scope;
}

/** The class body in which a method is defined, if the scope is a method's body. */
export function classOfMethod(scope: Scope): Scope | undefined {
  return scope.kind === "function" && scope.outer?.kind === "class" ? scope.outer : undefined;
}
