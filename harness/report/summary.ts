import { posix } from "node:path";
import type { Summary, TestResult } from "../run/results.js";
import { counted } from "../text.js";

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
