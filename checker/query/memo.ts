import { rememberIfSettled } from "./engine.js";
import { type Keyed, reserveTable, tableAt } from "./store.js";

const LOCAL = 1;

/**
 * Remembers `compute` for as long as the program lives. Unlike a query it takes no part in cycles:
 * a result that saw a provisional value is not kept, and a call that meets itself just runs again.
 * So it can be put around any pure function without changing what that returns.
 */
export function memo<K extends Keyed, V extends object>(compute: (key: K) => V): (key: K) => V {
  const slot = reserveTable();
  return (key) => {
    const table = tableAt<K, V>(slot, LOCAL);
    return table.get(key) ?? rememberIfSettled(table, key, () => compute(key));
  };
}

/** A memo with a second key, which may be a plain value. */
export function memo2<A extends Keyed, B, V extends object>(
  compute: (first: A, second: B) => V,
): (first: A, second: B) => V {
  const slot = reserveTable();
  return (first, second) => {
    const table = tableAt<A, Map<B, V>>(slot, LOCAL);
    let row = table.get(first);
    if (row === undefined) table.set(first, (row = new Map<B, V>()));
    return row.get(second) ?? rememberIfSettled(row, second, () => compute(first, second));
  };
}
