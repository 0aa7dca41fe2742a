import { posix } from "node:path";
import type { Summary, TestResult } from "../run/results.js";

export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A test's name without its file's. */
export function sectionOf({ file, name }: Pick<TestResult, "file" | "name">): string {
  return name.slice(`${posix.basename(file)} - `.length) || name;
}

export function summaryText(
  { passed, failed, crashed, skipped, knownBugs }: Summary,
  unreadable: number,
): string {
  return [
    `${passed} passed`,
    failed && `${failed} failed`,
    crashed && `${crashed} crashed`,
    skipped && `${skipped} skipped`,
    knownBugs && counted(knownBugs, "known bug"),
    unreadable && counted(unreadable, "malformed spec"),
  ]
    .filter(Boolean)
    .join(", ");
}
