/** What the type layers ask about the modules and settings of the active program. */
import type { PythonFile } from "../binding/python-file.js";
import { ModuleFile } from "./module-file.js";
import { matchesModuleGlobs } from "./module-glob.js";
import { activeProgram } from "./program.js";
import { describeSearchPath, type PythonModule } from "./python-module.js";
import { PROJECT_BUILTINS } from "./search-paths.js";
import type { FileSettings } from "./settings.js";
import type { VersionRange } from "./versions.js";

export { relativeModuleName } from "./module-file.js";
export { activeProgram } from "./program.js";
export type { PythonModule, SearchPathKind } from "./python-module.js";
export type { VersionRange } from "./versions.js";

/** The module that `import name` finds. With an importing file, folders near it are tried last. */
export function resolveModule(name: string, importingFile?: PythonFile): PythonModule | undefined {
  return activeProgram().resolveModule(name, importingFile);
}

/** A module of the standard library, even if the program shadows it. */
export function resolveStandardModule(name: string): PythonModule | undefined {
  return activeProgram().library.module(name);
}

/** The module that a file is, if it can be imported. */
export function moduleOfFile(file: PythonFile): PythonModule | undefined {
  return file instanceof ModuleFile ? file.module : undefined;
}

/** The program's `__builtins__.pyi`, whose names come before those of `builtins`. */
export function projectBuiltinsModule(): PythonModule | undefined {
  return resolveModule(PROJECT_BUILTINS);
}

/** The last components of the names of a package's submodules, sorted. */
export function submoduleNames(module: PythonModule): string[] {
  return activeProgram().submoduleNames(module);
}

/** If `name` or a parent of it is in the standard library of other Python versions only: which, and when. */
export function missingStandardModule(
  name: string,
): { name: string; range: VersionRange } | undefined {
  return activeProgram().library.missingModuleRange(name);
}

/** In order, as diagnostics list them: `/src (first-party code)`. */
export function describeSearchPaths(): string[] {
  return activeProgram().searchPaths.map(describeSearchPath);
}

export function settingsOf(file: PythonFile): FileSettings {
  return activeProgram().settingsOf(file);
}

/** Whether `allowed-unresolved-imports` lets `file` import a module or member that is missing. */
export function isAllowedUnresolvedImport(file: PythonFile, name: string): boolean {
  return matchesModuleGlobs(settingsOf(file).analysis.allowedUnresolvedImports, name);
}

/** Whether `replace-imports-with-any` covers a module that `file` imports. */
export function isImportReplacedWithAny(file: PythonFile, name: string): boolean {
  return matchesModuleGlobs(settingsOf(file).analysis.replaceImportsWithAny, name);
}
