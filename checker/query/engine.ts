import { sameValue } from "./same-value.js";
import { isLocal, type Keyed } from "./store.js";

/** A cycle that has not settled after this many rounds keeps its latest values. */
const MAX_ROUNDS = 20;

/** How a query behaves when it turns out to depend on its own result. */
export interface CycleRecovery<Args extends unknown[], V> {
  /** What the re-entrant call sees in the first round. */
  initial(...args: Args): V;
  /** Combines the last round's value with the new one, so that the rounds converge. */
  widen?(previous: V, next: V, round: number): V;
  equals?(previous: V, next: V): boolean;
}

export const FINAL = 0;
const RUNNING = 1;
/** Computed from a value that its cycle may still revise. */
const PROVISIONAL = 2;
/** Must be computed before it is read. */
const STALE = 3;
/** Final, but computed from a cycle of types, whose result may depend on where it was entered. */
const CYCLIC = 4;

export class Entry<V> {
  state = STALE;
  value = undefined as V;
  /** While running, its own start number; while provisional, the lowest that it depends on. */
  link = 0;
  /** How many rounds this entry has been the head of a cycle for; -1 if it never was one. */
  rounds = -1;
}

const NO_DEPENDENCY = 0x3fffffff;
let started = 0;
let depth = 0;
/** The lowest start number among the unfinished values that the running query has read. */
let lowestLink = NO_DEPENDENCY;
/** Whether a cycle head under the running query changed in this round. */
let unsettled = false;
const provisional: Entry<unknown>[] = [];
/** Whether the running query has met a cycle of types, or a value that came from one. */
let metCycle = false;
const cyclic: Entry<unknown>[] = [];

/** After this, every query gives what it would in a new program, whatever was asked before. */
export function forgetCyclicResults(): void {
  for (const entry of cyclic.splice(0)) {
    entry.state = STALE;
    entry.rounds = -1;
  }
}

function finish(entry: Entry<unknown>): void {
  entry.state = metCycle ? CYCLIC : FINAL;
  if (metCycle) cyclic.push(entry);
}

/** The standard library's cycles are few and settle alike, and its results are shared. */
function hasLocalKey(args: readonly unknown[]): boolean {
  return args.some((key) => typeof key === "object" && isLocal(key as Keyed));
}

/** The value of an entry that is not final: computed now, or its cycle's current guess. */
export function evaluate<Args extends unknown[], V>(
  entry: Entry<V>,
  compute: (...args: Args) => V,
  recovery: CycleRecovery<Args, V>,
  args: Args,
): V {
  if (entry.state === STALE) return run(entry, compute, recovery, args);
  if (entry.state === CYCLIC) {
    metCycle = true;
    return entry.value;
  }
  if (entry.state === RUNNING && entry.rounds < 0) {
    entry.value = recovery.initial(...args);
    entry.rounds = 0;
  }
  if (entry.link < lowestLink) lowestLink = entry.link;
  return entry.value;
}

/**
 * Only the outermost head of nested cycles iterates. Inner heads keep their value as the next
 * round's guess, which keeps nested loops from costing exponential time.
 */
function run<Args extends unknown[], V>(
  entry: Entry<V>,
  compute: (...args: Args) => V,
  recovery: CycleRecovery<Args, V>,
  args: Args,
): V {
  const outerLink = lowestLink;
  const outerUnsettled = unsettled;
  const outerMetCycle = metCycle;
  metCycle = false;
  const mark = provisional.length;
  if (depth++ === 0) started = 0;
  const start = ++started;
  let discarded: Entry<unknown>[] | undefined;
  entry.state = RUNNING;
  entry.link = start;
  try {
    for (let round = 0; ; round++) {
      lowestLink = NO_DEPENDENCY;
      unsettled = false;
      const value = compute(...args);
      if (entry.rounds < 0) entry.value = value;
      else {
        reviseHead(entry, value, recovery);
        metCycle ||= recovery.widen !== undefined && hasLocalKey(args);
      }

      if (lowestLink < start) {
        entry.state = PROVISIONAL;
        entry.link = lowestLink;
        provisional.push(entry);
        if (outerLink < lowestLink) lowestLink = outerLink;
        unsettled ||= outerUnsettled;
        return entry.value;
      }
      if (!unsettled || round >= MAX_ROUNDS) break;
      discarded ??= [];
      for (const dependent of provisional.splice(mark)) {
        dependent.state = STALE;
        if (dependent.rounds >= 0) discarded.push(dependent);
      }
    }
    while (provisional.length > mark) finish(provisional.pop()!);
    // A guess from an abandoned round must not seed some later, unrelated evaluation.
    if (discarded) for (const head of discarded) if (head.state === STALE) head.rounds = -1;
    finish(entry);
    lowestLink = outerLink;
    unsettled = outerUnsettled;
    return entry.value;
  } catch (error) {
    for (const abandoned of [entry, ...provisional.splice(mark)]) {
      abandoned.state = STALE;
      abandoned.rounds = -1;
    }
    lowestLink = outerLink;
    unsettled = outerUnsettled;
    throw error;
  } finally {
    depth--;
    metCycle ||= outerMetCycle;
  }
}

function reviseHead<V>(entry: Entry<V>, computed: V, recovery: CycleRecovery<never, V>): void {
  const previous = entry.value;
  const next = recovery.widen ? recovery.widen(previous, computed, entry.rounds) : computed;
  entry.rounds++;
  entry.value = next;
  if (!(recovery.equals ?? sameValue)(previous, next)) unsettled = true;
}

/** Runs `work`, and stores its result unless that rests on a cycle or an assumption. */
export function rememberIfSettled<K, V>(table: Map<K, V>, key: K, work: () => V): V {
  const outerLink = lowestLink;
  const outerMetCycle = metCycle;
  lowestLink = NO_DEPENDENCY;
  metCycle = false;
  try {
    const value = work();
    if (lowestLink === NO_DEPENDENCY && !metCycle) table.set(key, value);
    return value;
  } finally {
    if (outerLink < lowestLink) lowestLink = outerLink;
    metCycle ||= outerMetCycle;
  }
}

/**
 * A fact that holds only while some work runs, such as the parameter types that one overload would
 * give a lambda. Queries that read it are forgotten afterwards.
 */
export class Assumption<K, V> {
  private readonly active: { key: K; value: V; start: number }[] = [];

  get(key: K): V | undefined {
    const found = this.active.findLast((assumed) => assumed.key === key);
    if (found && found.start < lowestLink) lowestLink = found.start;
    return found?.value;
  }

  during<T>(key: K, value: V, work: () => T): T {
    const outerLink = lowestLink;
    const outerUnsettled = unsettled;
    const mark = provisional.length;
    const start = ++started;
    this.active.push({ key, value, start });
    lowestLink = NO_DEPENDENCY;
    depth++;
    try {
      return work();
    } finally {
      depth--;
      this.active.pop();
      for (const dependent of provisional.splice(mark)) {
        dependent.state = STALE;
        if (dependent.link >= start) dependent.rounds = -1;
      }
      if (lowestLink >= start) {
        lowestLink = outerLink;
        unsettled = outerUnsettled;
      } else {
        lowestLink = Math.min(lowestLink, outerLink);
        unsettled ||= outerUnsettled;
      }
    }
  }
}
