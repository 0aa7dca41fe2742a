import { isLocal, newId } from "../query/store.js";
import type * as ast from "../syntax/ast.js";
import type { TextRange } from "../text/range.js";
import {
  type Definition,
  type DefinitionKind,
  type DefinitionOfKind,
  isBinding,
  isDeclaration,
  type NestedSource,
  type StandaloneExpression,
} from "./definition.js";
import { ExitTracker } from "./exits.js";
import { FlowState, type Snapshot } from "./flow-state.js";
import { ALWAYS, guarded, type Predicate, UNREACHABLE } from "./formula.js";
import { type Place, placeKey, type PlaceTable } from "./place.js";
import { type Defined, joined, narrowed, type PlaceState, UNBOUND } from "./place-state.js";
import type { PythonFile } from "./python-file.js";
import { Scope, type ScopeKind, type ScopeNode } from "./scope.js";
import type { SemanticIndex } from "./semantic-index.js";

type CommonField =
  "id" | "kind" | "file" | "scope" | "place" | "node" | "reachability" | "shadows" | "declarations";
export type DefinitionDetails<Kind extends DefinitionKind> = Omit<
  DefinitionOfKind<Kind>,
  CommonField
>;

export interface Loop {
  readonly breaks: Snapshot[];
  readonly continues: Snapshot[];
  /** How many exception frames are outside the loop. */
  readonly frameDepth: number;
}

/** The state of the forward pass over one scope. The rules are free functions over it. */
export class Binder {
  readonly file: PythonFile;
  readonly places: PlaceTable;
  readonly flow: FlowState;
  readonly exits: ExitTracker;
  loop: Loop | undefined = undefined;
  /** The simple statement being bound. */
  statement: ast.Stmt | undefined = undefined;
  inTypeChecking: boolean;
  /** What scopes within this one assign through `global` and `nonlocal`. */
  readonly nestedSources: NestedSource[] = [];
  /** Nested bindings that no assignment shadows, since the function may run again at any time. */
  private lasting: Map<Place, Defined[]> | undefined = undefined;
  /** How many definitions and deletions the scope has had. */
  order = 0;

  constructor(
    readonly index: SemanticIndex,
    readonly scope: Scope,
  ) {
    this.file = scope.file;
    this.places = scope.places;
    this.flow = new FlowState(scope, ALWAYS);
    this.exits = new ExitTracker(this.flow);
    this.inTypeChecking = scope.inTypeChecking;
  }

  newId(): number {
    return newId(isLocal(this.file));
  }

  /** The place that an expression denotes, with its parents, added if need be. */
  addPlace(expr: ast.Expr): Place | undefined {
    const key = placeKey(expr);
    if (key === undefined) return undefined;
    const isMember = expr.kind === "Attribute" || expr.kind === "Subscript";
    return (
      this.places.get(key) ?? this.places.add(key, isMember ? this.addPlace(expr.value) : undefined)
    );
  }

  standalone(node: ast.Expr): StandaloneExpression {
    let expression = this.index.standalones.get(node);
    if (expression === undefined) {
      expression = { id: this.newId(), file: this.file, scope: this.scope, node };
      this.index.standalones.set(node, expression);
    }
    return expression;
  }

  /** Makes a definition, without putting it in force. */
  create<Kind extends DefinitionKind>(
    kind: Kind,
    place: Place,
    node: DefinitionOfKind<Kind>["node"],
    details: DefinitionDetails<Kind>,
  ): DefinitionOfKind<Kind> {
    const { file, scope, flow } = this;
    return {
      id: this.newId(),
      kind,
      file,
      scope,
      place,
      node,
      reachability: flow.reachability,
      shadows: flow.bindings(place),
      declarations: flow.declarations(place),
      ...details,
    } as unknown as DefinitionOfKind<Kind>;
  }

  define<Kind extends DefinitionKind>(
    kind: Kind,
    place: Place,
    node: DefinitionOfKind<Kind>["node"],
    details: DefinitionDetails<Kind>,
  ): DefinitionOfKind<Kind> {
    const definition = this.create(kind, place, node, details);
    this.index.definitions.set(node, definition);
    this.enact(definition);
    return definition;
  }

  /** Puts a definition in force from here on. */
  enact(definition: Definition): void {
    const { place } = definition;
    const state = this.stateOf(definition);
    place.definitions.push(definition);
    if (isDeclaration(definition)) {
      place.isDeclared = true;
      const { kind, order } = state;
      this.flow.setDeclarations(place, {
        kind,
        id: this.newId(),
        order,
        definition,
        isDeclaration: true,
      });
    }
    if (!isBinding(definition)) return;
    place.isReassigned ||= place.isBound || this.loop !== undefined;
    place.isBound = true;
    place.bindings.push(definition);
    this.assign(place, state);
  }

  stateOf(definition: Definition): Defined {
    return {
      kind: "defined",
      id: definition.id,
      order: ++this.order,
      definition,
      isDeclaration: false,
    };
  }

  delete(place: Place): void {
    if (place.parent === undefined) place.isBound = true;
    place.isReassigned = true;
    place.isDeleted = true;
    this.assign(place, { kind: "deleted", id: this.newId(), order: ++this.order });
  }

  assign(place: Place, state: PlaceState): void {
    const lasting = this.lasting?.get(place);
    this.flow.setBindings(place, lasting ? this.together([...lasting, state]) : state);
    this.resetMembers(place);
  }

  /** Adds a binding that shadows none. */
  assignBeside(place: Place, state: Defined): void {
    this.flow.setBindings(place, this.together([this.flow.bindings(place), state]));
  }

  assignLasting(place: Place, state: Defined): void {
    this.lasting ??= new Map();
    this.lasting.set(place, [...(this.lasting.get(place) ?? []), state]);
    this.assignBeside(place, state);
  }

  private together(states: readonly PlaceState[]): PlaceState {
    const edges = states.map(() => ALWAYS);
    return joined(this.scope, states, edges);
  }

  private resetMembers(place: Place): void {
    if (place.members.length === 0) return;
    for (const member of place.members) {
      const state = this.flow.bindings(member);
      if (state !== UNBOUND && state.kind !== "deleted")
        this.flow.setBindings(member, { kind: "deleted", id: this.newId(), order: ++this.order });
      this.resetMembers(member);
    }
  }

  recordUse(node: ast.Expr, place: Place): PlaceState {
    const { scope, flow } = this;
    const state = flow.bindings(place);
    place.isUsed = true;
    this.index.uses.set(node, { scope, place, state, reachability: flow.reachability });
    return state;
  }

  /** What follows is reached only if the predicate has this outcome. */
  require(predicate: Predicate, isPositive: boolean): void {
    this.flow.reachability = guarded(this.scope, this.flow.reachability, predicate, isPositive);
  }

  narrow(places: readonly Place[], predicate: Predicate, isPositive: boolean): void {
    for (const place of places) {
      const state = narrowed(this.scope, this.flow.bindings(place), place, predicate, isPositive);
      this.flow.setBindings(place, state);
    }
  }

  terminate(): void {
    this.flow.reachability = UNREACHABLE;
  }

  /** Notes when the code in `range` runs, so that its diagnostics can be dropped if it never does. */
  markRange({ start, end }: TextRange): void {
    const { reachability } = this.flow;
    if (reachability === ALWAYS) return;
    const { guardedRanges } = this.index;
    const last = guardedRanges.at(-1);
    if (last?.reachability === reachability && last.start <= start && end <= last.end) return;
    guardedRanges.push({ start, end, reachability });
  }

  openScope(kind: ScopeKind, node: ScopeNode): Scope {
    const scope = new Scope(this.file, kind, node, this.scope);
    scope.entry = this.flow.snapshot();
    scope.inTypeChecking = this.inTypeChecking;
    this.scope.children.push(scope);
    (kind === "type-params" ? this.index.typeParamScopes : this.index.bodyScopes).set(node, scope);
    return scope;
  }

  finish(): void {
    this.scope.exit = this.flow.snapshot();
  }
}
