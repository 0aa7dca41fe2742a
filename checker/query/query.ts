import { type CycleRecovery, Entry, evaluate, FINAL } from "./engine.js";
import { defineTable, type Keyed } from "./store.js";

/**
 * Memoises `compute` for each key. The result must follow from the key and the environment alone:
 * with a standard-library key it is shared between programs.
 */
export function query<K extends Keyed, V>(
  compute: (key: K) => V,
  recovery: CycleRecovery<[K], NoInfer<V>>,
): (key: K) => V {
  const tableOf = defineTable<number, Entry<V>>();
  return (key) => {
    const table = tableOf((key.id & 1) === 1);
    let entry = table.get(key.id);
    if (entry === undefined) table.set(key.id, (entry = new Entry()));
    return entry.state === FINAL ? entry.value : evaluate(entry, compute, recovery, [key]);
  };
}

type SecondKey = Keyed | string | number | boolean | undefined;

/** The entries that share a first key. Most rows have one, and need no table. */
class Row<B, V> {
  readonly entry = new Entry<V>();
  private others: Map<B, Entry<V>> | undefined = undefined;

  constructor(readonly key: B) {}

  other(key: B): Entry<V> {
    const others = (this.others ??= new Map<B, Entry<V>>());
    let entry = others.get(key);
    if (entry === undefined) others.set(key, (entry = new Entry()));
    return entry;
  }
}

/** A query with a second key, which may be a plain value such as a name. */
export function query2<A extends Keyed, B extends SecondKey, V>(
  compute: (first: A, second: B) => V,
  recovery: CycleRecovery<[A, B], NoInfer<V>>,
): (first: A, second: B) => V {
  const tableOf = defineTable<number, Row<B, V>>();
  return (first, second) => {
    const ids = typeof second === "object" ? first.id | second.id : first.id;
    const table = tableOf((ids & 1) === 1);
    let row = table.get(first.id);
    if (row === undefined) table.set(first.id, (row = new Row(second)));
    const entry = row.key === second ? row.entry : row.other(second);
    return entry.state === FINAL
      ? entry.value
      : evaluate(entry, compute, recovery, [first, second]);
  };
}

/** A query about the standard library, keyed by a name. */
export function standardQuery<K extends string, V>(
  compute: (name: K) => V,
  recovery: CycleRecovery<[K], NoInfer<V>>,
): (name: K) => V {
  const tableOf = defineTable<K, Entry<V>>();
  return (name) => {
    const table = tableOf(false);
    let entry = table.get(name);
    if (entry === undefined) table.set(name, (entry = new Entry()));
    return entry.state === FINAL ? entry.value : evaluate(entry, compute, recovery, [name]);
  };
}
