import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { readText, readToml } from "./files.js";
import { type Marks, parseMarks, splitLines } from "./marks.js";

export interface Case {
  readonly name: string;
  readonly group: string;
  readonly lines: readonly string[];
  readonly marks: Marks;
}

export interface Suite {
  /** The `conformance` folder. */
  readonly root: string;
  readonly testsFolder: string;
  readonly cases: readonly Case[];
}

const Groups = v.record(v.string(), v.object({ name: v.string() }));

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** `directory` is a python/typing checkout, or its `conformance` folder. */
export function loadSuite(directory: string): Suite {
  const refuse = (cause: string): Error =>
    new Error(
      `${directory} is not a typing conformance suite: ${cause}. Give a python/typing checkout or its \`conformance\` folder.`,
    );
  if (!existsSync(directory)) throw refuse("it does not exist");
  if (!isFolder(directory)) throw refuse("it is not a folder");
  const root = [join(directory, "conformance"), directory].find(
    (folder) => isFolder(folder) && isFolder(join(folder, "tests")),
  );
  if (!root) throw refuse("it has no `tests` folder");
  const groupsFile = join(root, "src", "test_groups.toml");
  if (!existsSync(groupsFile)) throw refuse("it has no `src/test_groups.toml`");
  const groups = new Map(Object.entries(readToml(groupsFile, Groups)));
  const testsFolder = realpathSync(join(root, "tests"));
  const names = readdirSync(testsFolder).filter((name) => /^[^_].*\.pyi?$/.test(name));
  if (names.length === 0) throw refuse("its `tests` folder has no cases");
  const cases = names.sort().map((name) => {
    const path = join(root, "tests", name);
    const lines = splitLines(readText(path));
    const [prefix] = name.split(/[_.]/);
    return {
      name,
      group: groups.get(prefix)?.name ?? prefix,
      lines,
      marks: parseMarks(path, lines),
    };
  });
  return { root, testsFolder, cases };
}
