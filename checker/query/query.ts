import { type CycleRecovery, Entry, evaluate, FINAL } from "./engine.js";
import { type Keyed, reserveTable, tableAt } from "./store.js";

/**
 * Memoises `compute` for each key. The result must follow from the key and the environment alone:
 * with a standard-library key it is shared between programs.
 */
export function query<K extends Keyed, V>(
  compute: (key: K) => V,
  recovery: CycleRecovery<[K], NoInfer<V>>,
): (key: K) => V {
  const slot = reserveTable();
  return (key) => {
    const { id } = key;
    const table = tableAt<number, Entry<V>>(slot, id);
    let entry = table.get(id);
    if (entry === undefined) table.set(id, (entry = new Entry()));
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
  const slot = reserveTable();
  return (first, second) => {
    const { id } = first;
    const table = tableAt<number, Row<B, V>>(
      slot,
      typeof second === "object" ? id | second.id : id,
    );
    let row = table.get(id);
    if (row === undefined) table.set(id, (row = new Row(second)));
    const entry = row.key === second ? row.entry : row.other(second);
    return entry.state === FINAL
      ? entry.value
      : evaluate(entry, compute, recovery, [first, second]);
  };
}

/** A query with a third key that takes few values, such as a set of flags. */
export function query3<A extends Keyed, B extends SecondKey, V>(
  compute: (first: A, second: B, third: number) => V,
  recovery: CycleRecovery<[A, B], NoInfer<V>>,
): (first: A, second: B, third: number) => V {
  const queries: ((first: A, second: B) => V)[] = [];
  const queryFor = (third: number): ((first: A, second: B) => V) =>
    query2((first: A, second: B) => compute(first, second, third), recovery);
  return (first, second, third) => (queries[third] ??= queryFor(third))(first, second);
}

/** A query about the standard library, keyed by a name. */
export function standardQuery<K extends string, V>(
  compute: (name: K) => V,
  recovery: CycleRecovery<[K], NoInfer<V>>,
): (name: K) => V {
  const slot = reserveTable();
  return (name) => {
    const table = tableAt<K, Entry<V>>(slot, 0);
    let entry = table.get(name);
    if (entry === undefined) table.set(name, (entry = new Entry()));
    return entry.state === FINAL ? entry.value : evaluate(entry, compute, recovery, [name]);
  };
}
