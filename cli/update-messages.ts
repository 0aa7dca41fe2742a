import { rmSync } from "node:fs";
import { printable } from "../checker/index.js";
import { describeSystemError } from "../harness/disk/disk-file-system.js";
import type { SpecProblem } from "../harness/run/results.js";
import type { Judged } from "../harness/run/run-trials.js";
import type { Suite } from "../harness/run/suite.js";
import { counted, groupBy } from "../harness/text.js";
import type { Applied } from "../harness/update/apply.js";
import type { Change } from "../harness/update/change.js";
import { findUnreferenced } from "../harness/update/unreferenced.js";

/** These go to stderr, so that stdout holds the report alone. */
export function say(lines: readonly string[]): void {
  process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function describeApplied(suite: Suite, { written, problems }: Applied): string[] {
  const edits = groupBy(
    written.filter(({ kind }) => kind !== "file"),
    ({ spec }) => spec.file,
  );
  const part = (own: readonly Change[], kind: Change["kind"], noun: string): string[] => {
    const count = own.filter((change) => change.kind === kind).length;
    return count > 0 ? [counted(count, noun)] : [];
  };
  return [
    ...[...edits].map(
      ([file, own]) =>
        `Updated ${file}: ${[...part(own, "assertion", "assertion"), ...part(own, "inline", "inline snapshot")].join(", ")}`,
    ),
    ...written.flatMap((change) => {
      if (change.kind !== "file") return [];
      const path = suite.showPath(change.path);
      if (change.renamedFrom !== undefined)
        return `Renamed ${suite.showPath(change.renamedFrom)} to ${path}`;
      return `${change.stored === undefined ? "Created" : "Updated"} ${path}`;
    }),
    ...[...problems].map(
      ([path, problem]) => `error: ${suite.showPath(path)} was not written: ${problem}.`,
    ),
  ];
}

/** Lists the snapshot files that no test refers to, or deletes them. False if asked to and it could not. */
export function handleUnreferenced(
  suite: Suite,
  judged: readonly Judged[],
  errors: readonly SpecProblem[],
  shouldDelete: boolean,
): boolean {
  const { paths, otherSpecs, unknown } = findUnreferenced(
    suite,
    judged.map(({ spec }) => spec),
  );
  const obstacles: [boolean, string][] = [
    [!suite.isWhole(), "only some tests were selected"],
    [errors.length + unknown.length > 0, "a spec is malformed or cannot be read"],
    [judged.some(({ verdict }) => verdict.status === "crashed"), "a test crashed"],
    [otherSpecs.length > 0, `${otherSpecs[0]} uses the same folder and was not run`],
  ];
  const obstacle = obstacles.find(([applies]) => applies)?.[1];
  if (!shouldDelete || obstacle) {
    say(paths.map((path) => `Unreferenced: ${suite.showPath(path)}`));
    if (shouldDelete) say([`error: No snapshot was deleted, because ${obstacle}.`]);
    else if (paths.length > 0)
      say(["To delete them, run the whole suite with --delete-unreferenced."]);
    return !shouldDelete;
  }
  return paths.map((path) => remove(suite, path)).every(Boolean);
}

function remove(suite: Suite, path: string): boolean {
  try {
    rmSync(path);
    say([`Deleted ${suite.showPath(path)}`]);
    return true;
  } catch (error) {
    say([`error: ${suite.showPath(path)} was not deleted: ${describeSystemError(error)}.`]);
    return false;
  }
}
