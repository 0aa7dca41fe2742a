import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import * as v from "valibot";
import { BUILT_IN_CHECKERS } from "../checkers/names.js";
import { describeSystemError } from "../disk/disk-file-system.js";
import { decodeText, splitLines } from "../spec/encoding.js";
import {
  type Configuration,
  CONFIGURATION_ENTRIES,
  requireKnownRules,
} from "../spec/environment.js";
import { SpecError } from "../spec/model.js";
import { didYouMean, TomlDocument } from "../spec/toml.js";

export const PROJECT_FILE = "mdtest.toml";

const Strings = v.array(v.string());

const CheckerSettings = v.strictObject({
  command: v.optional(v.union([v.string(), v.pipe(Strings, v.nonEmpty("it is empty"))])),
  args: v.optional(Strings),
  module: v.optional(v.string()),
});

const ProjectFile = v.strictObject({
  suites: v.optional(Strings),
  snapshots: v.optional(v.string()),
  checkers: v.optional(v.pipe(Strings, v.nonEmpty("it is empty"))),
  checker: v.optional(v.record(v.string(), CheckerSettings)),
  library: v.optional(Strings),
  venv: v.optional(v.union([v.boolean(), v.string()])),
  timeout: v.optional(v.pipe(v.number(), v.gtValue(0, "it must be above 0"))),
  ...CONFIGURATION_ENTRIES,
});

export type CheckerSettings = v.InferOutput<typeof CheckerSettings>;

/** An `mdtest.toml`, with its paths made absolute. */
export interface Project {
  readonly root: string;
  readonly suites: readonly string[] | undefined;
  readonly snapshots: string | undefined;
  readonly checkers: readonly string[] | undefined;
  readonly checkerSettings: ReadonlyMap<string, CheckerSettings>;
  readonly library: readonly string[];
  /** A virtual environment, or `true` to look for one. */
  readonly venv: string | boolean;
  readonly timeout: number | undefined;
  readonly base: Configuration;
}

/** Finds and reads project files, each once. */
export class Projects {
  private readonly byFolder = new Map<string, Project | undefined>();

  constructor(private readonly showPath: (path: string) => string) {}

  /** The nearest project at or above a folder, within its repository. */
  at(folder: string): Project | undefined {
    if (!this.byFolder.has(folder)) this.byFolder.set(folder, this.find(folder));
    return this.byFolder.get(folder);
  }

  private find(folder: string): Project | undefined {
    const path = join(folder, PROJECT_FILE);
    if (!existsSync(path)) {
      const isTop = folder === dirname(folder) || existsSync(join(folder, ".git"));
      return isTop ? undefined : this.at(dirname(folder));
    }
    try {
      return parseProject(folder, splitLines(decodeText(readFileSync(path)).text).join("\n"));
    } catch (error) {
      const line = error instanceof SpecError ? `:${error.line}` : "";
      throw new Error(`${this.showPath(path)}${line}: ${describeSystemError(error)}`, {
        cause: error,
      });
    }
  }
}

export function parseProject(root: string, text: string): Project {
  const document = new TomlDocument(text, 1);
  const {
    suites,
    snapshots,
    checkers,
    checker = {},
    library = [],
    venv = false,
    timeout,
    ...base
  } = document.read(ProjectFile);
  requireKnownRules(document, base);
  for (const [name, { module }] of Object.entries(checker)) {
    if (module === undefined && !BUILT_IN_CHECKERS.includes(name)) {
      throw document.errorAt(
        ["checker", name],
        `The checker \`${name}\` is not built in, so it needs a \`module\`.${didYouMean(name, BUILT_IN_CHECKERS)}`,
      );
    }
  }
  const absolute = (path: string): string => resolve(root, path);
  return {
    root,
    suites: suites?.map(absolute),
    snapshots: snapshots && absolute(snapshots),
    checkers,
    checkerSettings: new Map(Object.entries(checker)),
    library: library.map(absolute),
    venv: typeof venv === "string" ? absolute(venv) : venv,
    timeout,
    base,
  };
}

export function checkerNamesOf(project: Project | undefined): string[] {
  return [...new Set([...BUILT_IN_CHECKERS, ...(project?.checkerSettings.keys() ?? [])])];
}
