import { defineTable, type Keyed, newId } from "./store.js";

/** Builds the key of an interned value from its parts, and notes whether any of them is local. */
export class InternKey {
  text = "";
  private ids = 0;

  get local(): boolean {
    return (this.ids & 1) === 1;
  }

  ref(part: Keyed | undefined): this {
    if (part === undefined) this.text += ",";
    else {
      this.ids |= part.id;
      this.text += part.id + ",";
    }
    return this;
  }

  refs(parts: readonly Keyed[]): this {
    for (const part of parts) this.ref(part);
    this.text += ";";
    return this;
  }

  tag(part: string | number | boolean | undefined): this {
    if (typeof part === "string") this.text += part.length + "'" + part;
    else this.text += (part ?? "") + ",";
    return this;
  }

  /** Any plain data: records, arrays and maps of primitives and keyed values. */
  data(part: unknown): this {
    if (typeof part !== "object" || part === null)
      return this.tag(part === undefined ? undefined : `${typeof part}${String(part)}`);
    if ("id" in part) return this.ref(part as Keyed);
    this.text += "(";
    const isList = Array.isArray(part) || part instanceof Map || part instanceof Set;
    const items: unknown[] = isList
      ? [...part]
      : Object.entries(part)
          .filter(([, value]) => value !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1));
    for (const item of items) this.data(item);
    this.text += ")";
    return this;
  }
}

export function key(): InternKey {
  return new InternKey();
}

/** A table in which equal keys give the identical value. */
export function interner<V extends Keyed>(): <T extends V>(
  key: InternKey,
  create: (id: number) => T,
) => T {
  const tableOf = defineTable<string, V>();
  return <T extends V>(key: InternKey, create: (id: number) => T): T => {
    const table = tableOf(key.local);
    let value = table.get(key.text);
    if (value === undefined) table.set(key.text, (value = create(newId(key.local))));
    return value as T;
  };
}

/** An interner for values that are made from one other. */
export function derived<K extends Keyed, V>(
  create: (source: K, id: number) => V,
): (source: K) => V {
  const tableOf = defineTable<number, V>();
  return (source) => {
    const local = (source.id & 1) === 1;
    const table = tableOf(local);
    let value = table.get(source.id);
    if (value === undefined) table.set(source.id, (value = create(source, newId(local))));
    return value;
  };
}

let constantCount = 0;

/** An id for a value that is the same in every store. It is even, and negative to stay unique. */
export function constantId(): number {
  return -2 * ++constantCount;
}
