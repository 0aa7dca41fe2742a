import type { Keyed } from "../query/store.js";
import { anyOf, type Formula, UNREACHABLE } from "./formula.js";
import type { Place } from "./place.js";
import { joined, type PlaceState, UNBOUND } from "./place-state.js";

const CHUNK_BITS = 4;
const CHUNK_SIZE = 1 << CHUNK_BITS;
const EMPTY_CHUNK: readonly PlaceState[] = new Array<PlaceState>(CHUNK_SIZE).fill(UNBOUND);

/** Two slots for each place, in chunks that snapshots share until one of them writes. */
export type Slots = readonly (readonly PlaceState[])[];

/** The state of every place of a scope at one point, and when that point is reached. */
export interface Snapshot {
  readonly slots: Slots;
  readonly reachability: Formula;
}

function read(slots: Slots, slot: number): PlaceState {
  const at = slot >> CHUNK_BITS;
  return at < slots.length ? slots[at][slot & (CHUNK_SIZE - 1)] : UNBOUND;
}

export function bindingsIn(slots: Slots, place: Place): PlaceState {
  return read(slots, place.index * 2);
}

export function declarationsIn(slots: Slots, place: Place): PlaceState {
  return read(slots, place.index * 2 + 1);
}

/** The point that the binder has come to in a scope. */
export class FlowState {
  private chunks: Slots = [];
  /** The chunks that no snapshot shares. Undefined while the list of chunks itself is shared. */
  private owned: boolean[] | undefined = undefined;

  constructor(
    private readonly owner: Keyed,
    public reachability: Formula,
  ) {}

  bindings(place: Place): PlaceState {
    return bindingsIn(this.chunks, place);
  }

  declarations(place: Place): PlaceState {
    return declarationsIn(this.chunks, place);
  }

  setBindings(place: Place, state: PlaceState): void {
    this.write(place.index * 2, state);
  }

  setDeclarations(place: Place, state: PlaceState): void {
    this.write(place.index * 2 + 1, state);
  }

  snapshot(): Snapshot {
    this.owned = undefined;
    return { slots: this.chunks, reachability: this.reachability };
  }

  restore(snapshot: Snapshot): void {
    this.owned = undefined;
    this.chunks = snapshot.slots;
    this.reachability = snapshot.reachability;
  }

  /** Continues from wherever one of the snapshots does. With none, what follows is unreachable. */
  merge(snapshots: readonly Snapshot[]): void {
    const live = snapshots.filter((snapshot) => snapshot.reachability !== UNREACHABLE);
    if (live.length <= 1) {
      const only = live[0] ?? snapshots[0];
      if (only) this.restore(only);
      else this.reachability = UNREACHABLE;
      return;
    }
    const edges = live.map((snapshot) => snapshot.reachability);
    const chunkCount = live.reduce((most, { slots }) => Math.max(most, slots.length), 0);
    const chunks: (readonly PlaceState[])[] = [];
    for (let at = 0; at < chunkCount; at++) {
      const first = live[0].slots[at] ?? EMPTY_CHUNK;
      if (live.every(({ slots }) => (slots[at] ?? EMPTY_CHUNK) === first)) {
        chunks.push(first);
        continue;
      }
      const versions = live.map(({ slots }) => slots[at] ?? EMPTY_CHUNK);
      chunks.push(this.mergeChunks(versions, edges));
    }
    this.restore({ slots: chunks, reachability: anyOf(this.owner, edges) });
  }

  private mergeChunks(versions: Slots, edges: readonly Formula[]): readonly PlaceState[] {
    const merged = versions[0].slice();
    for (let slot = 0; slot < CHUNK_SIZE; slot++) {
      let at = 1;
      while (at < versions.length && versions[at][slot] === merged[slot]) at++;
      if (at === versions.length) continue;
      const states = versions.map((chunk) => chunk[slot]);
      merged[slot] = joined(this.owner, states, edges);
    }
    return merged;
  }

  private write(slot: number, state: PlaceState): void {
    if (this.owned === undefined) {
      this.chunks = this.chunks.slice();
      this.owned = [];
    }
    const chunks = this.chunks as (readonly PlaceState[])[];
    const at = slot >> CHUNK_BITS;
    while (chunks.length <= at) chunks.push(EMPTY_CHUNK);
    if (!this.owned[at]) {
      chunks[at] = chunks[at].slice();
      this.owned[at] = true;
    }
    (chunks[at] as PlaceState[])[slot & (CHUNK_SIZE - 1)] = state;
  }
}
