import { rmSync } from "node:fs";
import { describeSystemError } from "../disk/disk-file-system.js";
import { decodeText, encodeText } from "../spec/encoding.js";
import { groupBy } from "../text.js";
import type { Change, LineEdit } from "./change.js";
import { replaceFile } from "./safe-write.js";

export interface Applied {
  readonly written: Change[];
  /** The files that could not be written, each with its cause. */
  readonly problems: Map<string, string>;
}

/** Writes each file once. One that fails is left as it was, and the others are still written. */
export function applyChanges(changes: readonly Change[]): Applied {
  const applied: Applied = { written: [], problems: new Map() };
  for (const [path, own] of groupBy(changes, pathOf)) {
    try {
      writeChanges(own);
      for (const change of own) applied.written.push(change);
    } catch (error) {
      applied.problems.set(path, describeSystemError(error));
    }
  }
  return applied;
}

export function pathOf(change: Change): string {
  return change.kind === "file" ? change.path : change.spec.path;
}

function requireSame(isSame: boolean): void {
  if (!isSame) throw new Error("It has changed since it was read. Run again");
}

function writeChanges(changes: readonly Change[]): void {
  const [first] = changes;
  if (first.kind === "file") {
    if (changes.some((other) => other.kind === "file" && other.text !== first.text)) {
      throw new Error(`Several tests are named \`${first.test.name}\`, so they would share it`);
    }
    replaceFile(first.path, Buffer.from(first.text), (present) =>
      requireSame(present?.toString() === first.stored),
    );
    if (first.renamedFrom !== undefined) rmSync(first.renamedFrom, { force: true });
    return;
  }
  const { bytes, path } = first.spec;
  const { text, encoding } = decodeText(bytes);
  const edits = changes.flatMap((change) => (change.kind === "file" ? [] : change.edit));
  replaceFile(path, encodeText({ text: editLines(text, edits), encoding }), (present) =>
    requireSame(present?.equals(bytes) === true),
  );
}

/** Other lines keep their bytes. New lines end as those that they replace do, or as their neighbour. */
export function editLines(text: string, edits: readonly LineEdit[]): string {
  const lines = text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const endOf = (line: string | undefined): string =>
    /[\r\n]*$/.exec(line?.slice(-2) ?? "")?.[0] ?? "";
  const lacksFinalEnd = lines.length > 1 && endOf(lines.at(-1)) === "";
  if (lacksFinalEnd) lines[lines.length - 1] += endOf(lines.at(-2));
  let result = "";
  let next = 0;
  for (const edit of edits.toSorted((a, b) => a.line - b.line || a.count - b.count)) {
    const start = edit.line - 1;
    if (start < next) throw new Error(`Two edits overlap at line ${edit.line}`);
    result += lines.slice(next, start).join("");
    edit.lines.forEach(
      (line, index) => (result += line + endOf(lines[start + Math.min(index, edit.count - 1)])),
    );
    next = start + edit.count;
  }
  result += lines.slice(next).join("");
  return lacksFinalEnd ? result.replace(/(\r\n|\r|\n)$/, "") : result;
}
