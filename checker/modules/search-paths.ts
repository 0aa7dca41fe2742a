import type { FileSystem } from "./file-system.js";
import { entryModuleName } from "./module-name.js";
import { ancestorsOf, joinPath, pathWithin } from "./paths.js";
import { editablePaths, readPythonEnvironment } from "./python-environment.js";
import type { SearchPath, SearchPathKind } from "./python-module.js";
import type { ProgramSettings } from "./settings.js";
import { isUnshadowable, type Typeshed } from "./standard-library.js";

/** A module of this name adds to the builtins of every file. */
export const PROJECT_BUILTINS = "__builtins__";

/** A program's search paths, in the order of the typing specification. */
export function searchPathsOf(
  fileSystem: FileSystem,
  settings: ProgramSettings,
  typeshed: Typeshed,
): SearchPath[] {
  const searchPaths: SearchPath[] = [];
  const add = (kind: SearchPathKind, path: string): void => {
    if (searchPaths.every((other) => other.path !== path))
      searchPaths.push({ kind, path, fileSystem });
  };
  for (const path of settings.extraPaths) add("extra", path);
  for (const path of settings.roots) add("first-party", path);
  searchPaths.push(typeshed.searchPath);
  if (settings.python === undefined) return searchPaths;
  for (const path of readPythonEnvironment(fileSystem, settings.python).sitePackages) {
    add("site-packages", path);
    for (const editable of editablePaths(fileSystem, path)) add("editable", editable);
  }
  return searchPaths;
}

/** Whether the program has modules that can change what names in the standard library mean. */
export function affectsStandardLibrary(
  searchPaths: readonly SearchPath[],
  typeshed: Typeshed,
): boolean {
  const stdlibIndex = searchPaths.indexOf(typeshed.searchPath);
  return searchPaths.some(({ fileSystem, path }, index) => {
    if (index === stdlibIndex) return false;
    return fileSystem.readDirectory(path).some((entry) => {
      const name = entryModuleName(entry);
      if (name === PROJECT_BUILTINS) return true;
      return index < stdlibIndex && typeshed.versions.listedRangeOf(name) && !isUnshadowable(name);
    });
  });
}

/**
 * Where else to look when a first-party file's import fails, nearest first: the folders above it
 * that are not packages. Scripts and pytest put those on `sys.path`.
 */
export function fallbackSearchPaths(
  searchPaths: readonly SearchPath[],
  directory: string,
): SearchPath[] {
  return foldersBelowRoot(searchPaths, directory).filter(
    (folder) => !hasFile(folder, "__init__.py", "__init__.pyi") || isProjectFolder(folder),
  );
}

/** The nearest nested project, which names the files that the search paths cannot name. */
export function enclosingProject(
  searchPaths: readonly SearchPath[],
  directory: string,
): SearchPath | undefined {
  return foldersBelowRoot(searchPaths, directory).find(isProjectFolder);
}

function foldersBelowRoot(searchPaths: readonly SearchPath[], directory: string): SearchPath[] {
  const root = searchPaths.find(
    ({ kind, path }) => kind === "first-party" && pathWithin(path, directory) !== undefined,
  );
  if (!root) return [];
  const ancestors = ancestorsOf(directory);
  return ancestors.slice(0, ancestors.indexOf(root.path)).map((path) => ({ ...root, path }));
}

function isProjectFolder(folder: SearchPath): boolean {
  return hasFile(folder, "pyproject.toml", "ty.toml");
}

function hasFile({ fileSystem, path }: SearchPath, ...names: string[]): boolean {
  return names.some((name) => fileSystem.kind(joinPath(path, name)) === "file");
}
