import { existsSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { isFolder, libraryPaths } from "../config/libraries.js";
import { checkerNamesOf, type Project, Projects } from "../config/project.js";
import { findSnapshotFolder } from "../snapshots/folder.js";
import { decodeText } from "../spec/encoding.js";
import { SpecError } from "../spec/model.js";
import { parseSpec } from "../spec/parse-spec.js";
import { findSpecs, placeOf, type Target } from "./find-specs.js";
import type { SpecProblem } from "./results.js";
import { type Selected, selectTests, type Shard } from "./select.js";
import { readSpecBytes, type SpecFile } from "./spec-file.js";

export interface SuiteOptions {
  /** Specs, folders and `PATH:LINE`. By default, the suites of `mdtest.toml`, or else `cwd`. */
  readonly paths?: readonly string[] | undefined;
  readonly cwd?: string | undefined;
  /** A part of a test's name, or the whole of its shortened name. */
  readonly filter?: string | undefined;
  readonly shard?: Shard | undefined;
  /** Folders that specs may import from, beside those of `mdtest.toml`. */
  readonly library?: readonly string[] | undefined;
  /** A virtual environment whose packages specs may import, or `true` to look for one. */
  readonly venv?: string | boolean | undefined;
}

export interface Selection {
  readonly selected: readonly Selected[];
  readonly errors: readonly SpecProblem[];
}

/** The specs that a command works on, and the projects that they belong to. */
export class Suite {
  readonly cwd: string;
  /** The project that chooses the checkers: the first path's, or else the working directory's. */
  readonly project: Project | undefined;
  readonly paths: readonly string[];
  private readonly projects = new Projects((path) => this.showPath(path));
  private readonly libraries = new Map<Project | undefined, string[]>();

  constructor(private readonly options: SuiteOptions) {
    const { paths = [] } = options;
    this.cwd = resolve(options.cwd ?? ".");
    const first = resolve(this.cwd, paths[0] ?? ".");
    this.project =
      this.projects.at(isFolder(first) ? first : dirname(first)) ?? this.projects.at(this.cwd);
    this.paths =
      paths.length > 0
        ? paths
        : (this.project?.suites?.map((path) => this.showPath(path)) ?? ["."]);
  }

  showPath(path: string): string {
    return relative(this.cwd, path).replaceAll(sep, "/") || ".";
  }

  targets(): Target[] {
    return findSpecs(this.paths, this.cwd);
  }

  /** The targets, less those of paths that are gone for the moment. */
  existingTargets(): Target[] {
    return findSpecs(
      this.paths.filter((argument) => existsSync(placeOf(argument, this.cwd).path)),
      this.cwd,
    );
  }

  /** What was named, as absolute paths. */
  places(): { folders: string[]; files: string[] } {
    const paths = this.paths.map((argument) => placeOf(argument, this.cwd).path);
    return { folders: paths.filter(isFolder), files: paths.filter((path) => !isFolder(path)) };
  }

  /** Whether every test of every spec that was named is run. */
  isWhole(): boolean {
    const { filter, shard } = this.options;
    return !filter && (shard?.count ?? 1) === 1 && this.targets().every(({ lines }) => !lines);
  }

  /** Reads the specs. Throws if a path or the filter selects no test. */
  select(): Selection {
    const { filter, shard } = this.options;
    const selected: Selected[] = [];
    const errors: SpecProblem[] = [];
    const served = new Set<string>();
    for (const target of this.targets()) {
      const spec = this.load(target);
      const tests = "message" in spec ? [] : selectTests(spec, target.lines, undefined);
      if ("message" in spec) errors.push(spec);
      else
        for (const test of filter ? selectTests(spec, target.lines, filter) : tests)
          selected.push({ spec, test });
      if ("message" in spec || tests.length > 0)
        for (const argument of target.namedBy) served.add(argument);
    }
    // A shell pattern such as `*.md` may well catch a page of prose among the specs.
    const isProse = (path: string): boolean =>
      served.size > 0 && !isFolder(resolve(this.cwd, path)) && !/:\d+$/.test(path);
    const culprit = this.paths.find((path) => !served.has(path) && !isProse(path));
    if (culprit !== undefined)
      throw new Error(`There is no test in ${culprit === "." ? "this folder" : culprit}.`);
    if (selected.length === 0 && errors.length === 0)
      throw new Error(`No test's name contains \`${filter}\`.`);
    if (!shard) return { selected, errors };
    const isOurs = (_: unknown, index: number): boolean => index % shard.count === shard.index - 1;
    return { selected: selected.filter(isOurs), errors: errors.filter(isOurs) };
  }

  /** A spec has the settings of the nearest project above it, wherever it is run from. */
  load({ path, root }: Pick<Target, "path" | "root">): SpecFile | SpecProblem {
    const project = this.projects.at(dirname(path));
    const file = this.showPath(path);
    const checkerNames = [...new Set([project, this.project].flatMap(checkerNamesOf))];
    let folder = project?.snapshots;
    try {
      const bytes = readSpecBytes(path);
      return {
        ...parseSpec(path, decodeText(bytes).text, { base: project?.base, checkerNames }),
        file,
        root,
        bytes,
        checkerNames,
        projectRoot: project?.root,
        libraryPaths: this.libraryOf(project),
        snapshotFolder: () => (folder ??= findSnapshotFolder(path, root)),
      };
    } catch (error) {
      if (!(error instanceof SpecError)) throw error;
      return { file, line: error.line, message: error.message };
    }
  }

  private libraryOf(project: Project | undefined): string[] {
    let paths = this.libraries.get(project);
    if (!paths) {
      const { library = [], venv } = this.options;
      const sources = [
        ...library.map((path) => resolve(this.cwd, path)),
        ...(project?.library ?? []),
      ];
      const environment =
        typeof venv === "string" ? resolve(this.cwd, venv) : (venv ?? project?.venv ?? false);
      paths = libraryPaths(project?.root ?? this.cwd, sources, environment);
      this.libraries.set(project, paths);
    }
    return paths;
  }
}
