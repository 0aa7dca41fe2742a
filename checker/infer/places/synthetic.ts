/** The definitions that the binder makes up: loop headers, and the bindings of nested scopes. */
import type {
  Definition,
  LoopHeaderDefinition,
  NestedBindingsDefinition,
  NestedSource,
} from "../../binding/definition.js";
import { bindingsIn } from "../../binding/flow-state.js";
import { UNREACHABLE } from "../../binding/formula.js";
import { originOf } from "../../binding/place-state.js";
import type { Scope } from "../../binding/scope.js";
import { NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { liveOnBackEdge } from "../flow/live.js";
import { isReachable } from "../flow/reachability.js";
import { arrivingType } from "./combine.js";
import { valueOf } from "./definition-types.js";

/** The scope whose variable `name` is, as seen from `scope`. */
export function owningScope(scope: Scope, name: string): Scope {
  let owner = scope;
  let isGlobal = false;
  while (owner.parent) {
    const place = owner === scope || owner.isFunctionLike ? owner.places.get(name) : undefined;
    isGlobal ||= place?.isGlobal ?? false;
    if (!isGlobal && place?.isLocal) break;
    owner = owner.parent;
  }
  return owner;
}

function visibleSources(definition: NestedBindingsDefinition): readonly NestedSource[] {
  if (definition.isEager) return definition.sources;
  const { name } = definition.place;
  const owner = owningScope(definition.scope, name);
  return definition.sources.filter(({ scope }) => owningScope(scope, name) === owner);
}

/** The reachable assignments that a nested-bindings definition stands for. */
export function nestedDefinitions(definition: NestedBindingsDefinition): Definition[] {
  return visibleSources(definition).flatMap(({ place }) =>
    place.bindings.filter(
      (binding) =>
        isReachable(binding.reachability) &&
        (binding.kind !== "nested-bindings" || binding.isEager),
    ),
  );
}

/**
 * The `:=` that a comprehension may end with. Only constant conditions rule one out, since a later
 * iteration may take another branch than the first.
 */
function lastAssignments({ sources }: NestedBindingsDefinition): Definition[] {
  const states = new Set(
    sources.map(({ scope, place }) => originOf(bindingsIn(scope.exit.slots, place))),
  );
  const definitions: Definition[] = [];
  for (const state of states) {
    if (state.kind === "joined")
      for (const incoming of state.states) states.add(originOf(incoming));
    if (state.kind === "defined" && state.definition.reachability !== UNREACHABLE)
      definitions.push(state.definition);
  }
  return definitions.filter(contributesValue).sort((left, right) => left.id - right.id);
}

/** A made-up definition may turn out to stand for no assignment at all. */
export function contributesValue(definition: Definition): boolean {
  if (definition.kind === "loop-header")
    return liveOnBackEdge(definition).length > 0 || valueOf(definition) !== NEVER;
  if (definition.kind !== "nested-bindings") return true;
  return (definition.isEager ? lastAssignments : nestedDefinitions)(definition).length > 0;
}

export function inferLoopHeader(cx: Inference, definition: LoopHeaderDefinition): void {
  const types: Type[] = [];
  for (const { source, path } of liveOnBackEdge(definition))
    if (source.kind === "defined") types.push(arrivingType(source, path));
  cx.bind(definition, union(types));
}

export function inferNestedBindings(cx: Inference, definition: NestedBindingsDefinition): void {
  if (!definition.isEager)
    return cx.bind(definition, union(nestedDefinitions(definition).map(valueOf)));
  const types = lastAssignments(definition).map(valueOf);
  // A comprehension runs any number of times, so one iteration's literal says little.
  cx.bind(definition, promote(union(types)));
}
