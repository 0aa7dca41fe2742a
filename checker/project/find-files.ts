import ignore, { type Ignore } from "ignore";
import { type FileSystem, readOptionalText } from "../modules/file-system.js";
import { ancestorsOf, joinPath, pathWithin } from "../modules/paths.js";
import { scriptMetadataText } from "../modules/script-metadata.js";
import { compileGlobs, type PathGlob, selects, selectsItOrParent } from "./path-globs.js";
import { type Project, strongest } from "./project.js";

const PYTHON_FILE = /\.(py|pyi|ipynb)$/;

/** Folders of tools and environments. A `!` pattern in `exclude` brings one back. */
const DEFAULT_EXCLUDES =
  `.bzr .direnv .eggs .git .git-rewrite .hg .mypy_cache .nox .pants.d .pytype .ruff_cache
  .svn .tox .venv __pypackages__ _build buck-out dist node_modules venv`.split(/\s+/);

export interface FoundFiles {
  /** Sorted, each once. */
  readonly files: string[];
  readonly problems: { readonly path: string; readonly message: string }[];
}

interface IgnoreFile {
  readonly directory: string;
  readonly rules: Ignore;
}

/**
 * The files to check at or below `paths`, or in the whole project if there are none. A path that is
 * named is checked even if it is excluded, unless `forceExclude` is set.
 */
export function findFiles(
  fileSystem: FileSystem,
  project: Project,
  paths: readonly string[],
  forceExclude = false,
): FoundFiles {
  const { layers, root } = project;
  const globs = (key: "include" | "exclude"): PathGlob[] =>
    layers.flatMap(({ options, directory }) => compileGlobs(options.src?.[key] ?? [], directory));
  const excludes = [
    ...compileGlobs(
      DEFAULT_EXCLUDES.map((name) => `**/${name}/`),
      root,
    ),
    ...globs("exclude"),
  ];
  const includes = layers.some(({ options }) => options.src?.include)
    ? globs("include")
    : undefined;
  const respectsIgnoreFiles = strongest(layers, ({ src }) => src?.["respect-ignore-files"]) ?? true;
  const excludesScripts = strongest(layers, ({ src }) => src?.["exclude-scripts"]) ?? false;
  const files = new Set<string>();
  const problems: FoundFiles["problems"] = [];
  const ignoreFilesIn = (directory: string): IgnoreFile[] =>
    respectsIgnoreFiles ? readIgnoreFiles(fileSystem, directory) : [];

  function walk(
    directory: string,
    included: readonly PathGlob[] | undefined,
    outer: IgnoreFile[],
    realParents: string[],
  ): void {
    const realDirectory = fileSystem.realPath(directory);
    if (realParents.some((parent) => pathWithin(realDirectory, parent) !== undefined)) {
      problems.push({
        path: directory,
        message: `File system loop: this links back to \`${realDirectory}\``,
      });
      return;
    }
    const problem = fileSystem.problemAt?.(directory);
    if (problem) problems.push({ path: directory, message: problem });
    const ignoreFiles = [...outer, ...ignoreFilesIn(directory)];
    for (const name of fileSystem.readDirectory(directory)) {
      const path = joinPath(directory, name);
      const isDirectory = fileSystem.kind(path) === "directory";
      const isCandidate =
        isDirectory || PYTHON_FILE.test(name) || included?.some(({ base }) => base === path);
      if (
        !isCandidate ||
        selects(excludes, path, isDirectory) ||
        isIgnored(ignoreFiles, path, isDirectory)
      )
        continue;
      if (isDirectory) {
        if (!included || included.some(({ base }) => overlaps(base, path))) {
          walk(path, included, ignoreFiles, [...realParents, realDirectory]);
        }
      } else if (!included || selectsItOrParent(included, path)) {
        const isSkipped =
          excludesScripts &&
          scriptMetadataText(readOptionalText(fileSystem, path) ?? "") !== undefined;
        if (!isSkipped) files.add(path);
      }
    }
  }

  for (const path of paths.length > 0 ? paths : [root]) {
    const kind = fileSystem.kind(path);
    if (kind === undefined) {
      problems.push({ path, message: fileSystem.problemAt?.(path) ?? "No such file or directory" });
    } else if (forceExclude && selectsItOrParent(excludes, path, kind === "directory")) {
      continue;
    } else if (kind === "file") {
      files.add(path);
    } else {
      const holdsIncludes =
        paths.length === 0 || includes?.some(({ base }) => overlaps(base, path));
      walk(
        path,
        holdsIncludes ? includes : undefined,
        parentsInRepository(fileSystem, path).flatMap(ignoreFilesIn),
        [],
      );
    }
  }
  return { files: [...files].sort(), problems };
}

function overlaps(left: string, right: string): boolean {
  return (pathWithin(left, right) ?? pathWithin(right, left)) !== undefined;
}

/** The folders above `directory` whose ignore files apply to it, outermost first. */
function parentsInRepository(fileSystem: FileSystem, directory: string): string[] {
  const ancestors = ancestorsOf(directory);
  const top = ancestors.findIndex((ancestor) => fileSystem.kind(joinPath(ancestor, ".git")));
  return ancestors.slice(1, top < 0 ? undefined : top + 1).reverse();
}

function readIgnoreFiles(fileSystem: FileSystem, directory: string): IgnoreFile[] {
  return [".git/info/exclude", ".gitignore", ".ignore"].flatMap((name) => {
    const text = readOptionalText(fileSystem, joinPath(directory, name));
    if (text === undefined) return [];
    return { directory, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) };
  });
}

/** The nearest ignore file that mentions the path decides. */
function isIgnored(
  ignoreFiles: readonly IgnoreFile[],
  path: string,
  isDirectory: boolean,
): boolean {
  for (const { directory, rules } of ignoreFiles.toReversed()) {
    const relative = pathWithin(directory, path) ?? "";
    const parent = relative.slice(0, relative.lastIndexOf("/") + 1);
    // A walk is inside an ignored folder only because the user named it.
    if (parent && rules.ignores(parent)) continue;
    const { ignored, unignored } = rules.test(isDirectory ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}
