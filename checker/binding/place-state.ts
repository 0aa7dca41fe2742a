import { isLocal, type Keyed, newId } from "../query/store.js";
import type { Definition } from "./definition.js";
import type { Formula, Predicate } from "./formula.js";
import type { Place } from "./place.js";

/**
 * What a place holds at one point: a graph that leads back, through conditions and joins, to its
 * definitions. The graphs of a place's bindings and of its declarations are kept apart.
 */
export type PlaceState = Empty | Defined | Narrowed | Joined;

/** Never bound, or deleted. For a member, also after its parent was assigned. */
export interface Empty extends Keyed {
  readonly kind: "unbound" | "deleted";
  /** Rises with the order of binding. */
  readonly order: number;
}
export interface Defined extends Keyed {
  readonly kind: "defined";
  readonly order: number;
  readonly definition: Definition;
  /** It belongs to the graph of declarations. */
  readonly isDeclaration: boolean;
}
export interface Narrowed extends Keyed {
  readonly kind: "narrowed";
  readonly origin: PlaceState;
  readonly previous: PlaceState;
  readonly place: Place;
  readonly predicate: Predicate;
  readonly isPositive: boolean;
}
/** Each state counts if the edge at the same index is reached. */
export interface Joined extends Keyed {
  readonly kind: "joined";
  readonly origin: PlaceState | undefined;
  readonly states: readonly PlaceState[];
  readonly edges: readonly Formula[];
}

export const UNBOUND: Empty = { kind: "unbound", id: 0, order: 0 };

/** The state without its conditions. It stays the same until the place may have been assigned. */
export function originOf(state: PlaceState): PlaceState {
  return state.kind === "narrowed" || state.kind === "joined" ? (state.origin ?? state) : state;
}

/** The definition that the place has on every path, if there is just one. */
export function soleDefinition(state: PlaceState): Definition | undefined {
  const origin = originOf(state);
  return origin.kind === "defined" ? origin.definition : undefined;
}

export function narrowed(
  owner: Keyed,
  previous: PlaceState,
  place: Place,
  predicate: Predicate,
  isPositive: boolean,
): Narrowed {
  const id = newId(isLocal(owner));
  const origin = originOf(previous);
  return { kind: "narrowed", id, origin, previous, place, predicate, isPositive };
}

export function joined(
  owner: Keyed,
  states: readonly PlaceState[],
  edges: readonly Formula[],
): Joined {
  const first = originOf(states[0]);
  const origin = states.every((state) => originOf(state) === first) ? first : undefined;
  return { kind: "joined", id: newId(isLocal(owner)), origin, states, edges };
}
