import { type Keyed, newId, reserveTable, tableAt } from "./store.js";

const END_OF_LIST = Symbol("end of list");

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x9e3779b1);
  // Thirty bits stay a small integer on every platform.
  return (product ^ (product >>> 15)) & 0x3fffffff;
}

/** Builds the key of an interned value from its parts, and notes whether any of them is local. */
export class InternKey {
  /** Compared by identity. */
  readonly parts: unknown[] = [];
  hash = 0;
  /** The ids of the parts, or-ed together. */
  ids = 0;

  ref(part: Keyed | undefined): this {
    this.parts.push(part);
    if (part === undefined) return this;
    const { id } = part;
    this.ids |= id;
    this.hash = mix(this.hash, id);
    return this;
  }

  refs(parts: readonly Keyed[]): this {
    for (let at = 0; at < parts.length; at++) this.ref(parts[at]);
    this.parts.push(END_OF_LIST);
    return this;
  }

  tag(part: string | number | boolean | undefined): this {
    this.parts.push(part);
    if (typeof part === "number") this.hash = mix(this.hash, part);
    else if (typeof part === "string")
      for (let at = 0; at < part.length; at++) this.hash = mix(this.hash, part.charCodeAt(at));
    return this;
  }

  /** A part that seldom tells two keys apart, and so is not worth hashing. */
  minor(part: string | number | undefined): this {
    this.parts.push(part);
    return this;
  }

  /** Any plain data: records, arrays and maps of primitives and keyed values. */
  data(part: unknown): this {
    if (typeof part !== "object" || part === null)
      return this.tag(part === undefined ? undefined : `${typeof part}${String(part)}`);
    if ("id" in part) return this.ref(part as Keyed);
    this.tag("(");
    const isList = Array.isArray(part) || part instanceof Map || part instanceof Set;
    const items: unknown[] = isList
      ? [...part]
      : Object.entries(part)
          .filter(([, value]) => value !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1));
    for (const item of items) this.data(item);
    return this.tag(")");
  }
}

export function key(): InternKey {
  return new InternKey();
}

/** The values whose keys have one hash. */
interface Bucket<V> {
  readonly parts: readonly unknown[];
  readonly value: V;
  readonly next: Bucket<V> | undefined;
}

export function sameItems(left: readonly unknown[], right: readonly unknown[]): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
}

/** A table in which equal keys give the identical value. */
export function interner<V extends Keyed>(): <T extends V>(
  key: InternKey,
  create: (id: number) => T,
) => T {
  const slot = reserveTable();
  return <T extends V>({ parts, hash, ids }: InternKey, create: (id: number) => T): T => {
    const table = tableAt<number, Bucket<V>>(slot, ids);
    for (let bucket = table.get(hash); bucket !== undefined; bucket = bucket.next)
      if (sameItems(bucket.parts, parts)) return bucket.value as T;
    const value = create(newId((ids & 1) === 1));
    // The copy has no room to grow, which saves most of its memory.
    table.set(hash, { parts: parts.slice(), value, next: table.get(hash) });
    return value;
  };
}

/** An interner for values that are made from one other. */
export function derived<K extends Keyed, V>(
  create: (source: K, id: number) => V,
): (source: K) => V {
  const slot = reserveTable();
  return (source) => {
    const { id } = source;
    const table = tableAt<number, V>(slot, id);
    let value = table.get(id);
    if (value === undefined) table.set(id, (value = create(source, newId((id & 1) === 1))));
    return value;
  };
}

let constantCount = 0;

/** An id for a value that is the same in every store. It is even, and negative to stay unique. */
export function constantId(): number {
  return -2 * ++constantCount;
}
