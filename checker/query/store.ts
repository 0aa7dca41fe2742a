/** Anything that queries and interners can be keyed by. */
export interface Keyed {
  /** Unique in a store. The lowest bit is set if the value belongs to the local layer. */
  readonly id: number;
}

export function isLocal(value: Keyed): boolean {
  return (value.id & 1) === 1;
}

/**
 * Memo and intern tables with one lifetime.
 *
 * The base layer holds what depends on the standard library alone, and serves many programs. The
 * local layer holds whatever mentions a program's own files, and is dropped with the program.
 */
export class Layer {
  readonly tables: (Map<unknown, unknown> | undefined)[] = [];
  private nextId: number;

  constructor(readonly local: boolean) {
    this.nextId = local ? 1 : 2;
  }

  /** How many ids were handed out: a measure of the layer's memory. */
  get size(): number {
    return this.nextId >> 1;
  }

  newId(): number {
    const id = this.nextId;
    this.nextId += 2;
    return id;
  }
}

let baseLayer = new Layer(false);
let localLayer = new Layer(true);
let tableCount = 0;

/**
 * Runs `work` with these layers active. Checking is synchronous, so one active store per thread
 * spares every function a database parameter.
 */
export function withLayers<T>(base: Layer, local: Layer, work: () => T): T {
  const outerBase = baseLayer;
  const outerLocal = localLayer;
  baseLayer = base;
  localLayer = local;
  try {
    return work();
  } finally {
    baseLayer = outerBase;
    localLayer = outerLocal;
  }
}

/** An id for a new entity. It is local if anything that the entity refers to is. */
export function newId(local: boolean): number {
  return (local ? localLayer : baseLayer).newId();
}

/** Reserves a table in every layer, and returns its slot. */
export function reserveTable(): number {
  return tableCount++;
}

/** The table in the active layer to which an id, or several ids or-ed together, belong. */
export function tableAt<K, V>(slot: number, ids: number): Map<K, V> {
  const { tables } = (ids & 1) === 1 ? localLayer : baseLayer;
  return (tables[slot] ??= new Map()) as Map<K, V>;
}

/** Reserves a table in every layer, and returns a function that finds it in an active one. */
export function defineTable<K, V>(): (local: boolean) => Map<K, V> {
  const slot = reserveTable();
  return (local) => tableAt(slot, local ? 1 : 0);
}
