import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFolder } from "../config/libraries.js";
import { specsBelow } from "../run/find-specs.js";
import type { SpecFile } from "../run/spec-file.js";
import type { Suite } from "../run/suite.js";
import { readSnapshot } from "../snapshots/compare.js";
import { snapshotPath } from "../snapshots/names.js";
import { comparableText, snapshotBody } from "../snapshots/text.js";
import { groupBy } from "../text.js";
import type { Change } from "./change.js";
import { inStyleOf } from "./snapshot-changes.js";

export interface Unreferenced {
  readonly paths: readonly string[];
  /** The specs that use the same folders, and were not run. */
  readonly otherSpecs: readonly string[];
  /** The folders near which a spec cannot be read. */
  readonly unknown: readonly string[];
}

/**
 * The `.snap` files that no test refers to, in the folders of `specs`. Other specs may share such a
 * folder, so they are read too; if one of them is malformed, nothing is known of the folder.
 */
export function findUnreferenced(suite: Suite, specs: readonly SpecFile[]): Unreferenced {
  const paths: string[] = [];
  const otherSpecs: string[] = [];
  const unknown: string[] = [];
  for (const [folder, own] of groupBy(new Set(specs), (spec) => spec.snapshotFolder())) {
    const names = isFolder(folder)
      ? readdirSync(folder).filter((name) => name.endsWith(".snap"))
      : [];
    if (names.length === 0) continue;
    const others = neighboursOf(suite, folder, own);
    if (!others) {
      unknown.push(folder);
      continue;
    }
    const sharers = others.filter(
      (spec) => spec.snapshotFolder() === folder && referencesOf(spec).length > 0,
    );
    const referenced = new Set([...own, ...sharers].flatMap(referencesOf));
    otherSpecs.push(...sharers.map(({ file }) => file));
    // Other tools keep `.snap` files too, and macOS may store a name decomposed.
    const isOurs = (name: string): boolean => /_\([0-9a-f]{1,16}\)\.snap$/.test(name);
    paths.push(
      ...names
        .filter((name) => isOurs(name) && !referenced.has(name.normalize()))
        .map((name) => join(folder, name)),
    );
  }
  return { paths: paths.sort(), otherSpecs, unknown };
}

/** The other specs with snapshot files around a folder; undefined if some cannot be read. */
function neighboursOf(
  suite: Suite,
  folder: string,
  own: readonly SpecFile[],
): SpecFile[] | undefined {
  const known = new Set(own.map(({ path }) => path));
  const roots = new Set([dirname(folder), ...own.flatMap(({ projectRoot }) => projectRoot ?? [])]);
  try {
    const loaded = [...new Set([...roots].flatMap(specsBelow))]
      .filter((path) => !known.has(path) && mayHaveSnapshotFiles(path))
      .map((path) => suite.load({ path, root: dirname(path) }));
    return loaded.every((spec) => "tests" in spec) ? loaded : undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  }
}

function mayHaveSnapshotFiles(path: string): boolean {
  return (
    existsSync(path) &&
    readFileSync(path, "latin1").replaceAll("\0", "").includes("snapshot-diagnostics")
  );
}

function referencesOf(spec: SpecFile): string[] {
  return spec.tests
    .filter(({ directives }) => directives.snapshotDiagnostics)
    .map((test) => basename(snapshotPath(spec.snapshotFolder(), test)).normalize());
}

/** Turns each new snapshot file into a rename, if an unreferenced one differs only in its test's name. */
export function withRenames(suite: Suite, changes: readonly Change[]): Change[] {
  const isNew = (change: Change): boolean => change.kind === "file" && change.stored === undefined;
  const { paths } = findUnreferenced(
    suite,
    changes.filter(isNew).map(({ spec }) => spec),
  );
  const nameless = (body: string): string => body.replace(/^mdtest name: .*\n/m, "");
  const candidates = groupBy(
    paths.map((path) => {
      const stored = readSnapshot(path) ?? "";
      return { path, stored, body: comparableText(snapshotBody(stored)) };
    }),
    ({ body }) => nameless(body),
  );
  return changes.map((change) => {
    const former = isNew(change) ? candidates.get(nameless(change.after))?.shift() : undefined;
    if (!former || change.kind !== "file") return change;
    return {
      ...change,
      renamedFrom: former.path,
      before: former.body,
      text: inStyleOf(former.stored, change.text),
    };
  });
}
