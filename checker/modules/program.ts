import type { PythonFile } from "../binding/python-file.js";
import { isLocal, Layer, withLayers } from "../query/store.js";
import type { PythonVersion } from "../text/python-version.js";
import type { FileSystem } from "./file-system.js";
import { type Location, ModuleFinder } from "./find-module.js";
import { type FileOwner, ModuleFile } from "./module-file.js";
import {
  entryModuleName,
  isModuleNameComponent,
  moduleNameOfPath,
  topLevelName,
} from "./module-name.js";
import { parentOf, pathWithin } from "./paths.js";
import { isStandardLibraryPath, type PythonModule, type SearchPath } from "./python-module.js";
import { scriptSettings } from "./script-metadata.js";
import { enclosingProject, fallbackSearchPaths } from "./search-paths.js";
import type { FileSettings, ProgramSettings } from "./settings.js";
import { isUnshadowable, type StandardLibrary } from "./standard-library.js";

let active: Program | undefined;

/** The program that is being checked. */
export function activeProgram(): Program {
  if (!active) throw new Error("No program is active");
  return active;
}

/** A set of files with their settings and search paths, and the local layer that they live in. */
export class Program implements FileOwner {
  readonly layer = new Layer(true);
  readonly pythonVersion: PythonVersion;
  private readonly finder: ModuleFinder;
  private readonly extraPathFinder: ModuleFinder | undefined;
  private readonly files = new Map<string, ModuleFile>();
  private readonly modulesByName = new Map<string, PythonModule | undefined>();
  private readonly modulesByPlace = new Map<string, PythonModule>();
  private readonly fallbackFinders = new Map<string, readonly ModuleFinder[]>();
  private readonly fileSettings = new Map<PythonFile, FileSettings>();

  constructor(
    readonly fileSystem: FileSystem,
    readonly settings: ProgramSettings,
    readonly searchPaths: readonly SearchPath[],
    readonly library: StandardLibrary,
  ) {
    this.pythonVersion = settings.pythonVersion;
    this.finder = new ModuleFinder(searchPaths, library);
    const extraPaths = searchPaths.filter(({ kind }) => kind === "extra");
    this.extraPathFinder =
      extraPaths.length > 0 ? new ModuleFinder(extraPaths, library) : undefined;
  }

  /** Runs `work` with this program and its layers active. */
  activate<T>(work: () => T): T {
    return withProgram(this, work);
  }

  /** The one file at `path`, whether or not it can be read. */
  fileAt(path: string): ModuleFile {
    const stdlibPath = this.library.typeshed.searchPath.path;
    if (pathWithin(stdlibPath, path) !== undefined) return this.library.fileAt(path);
    let file = this.files.get(path);
    if (!file) this.files.set(path, (file = new ModuleFile(this.layer.newId(), path, this)));
    return file;
  }

  /** A script's own settings, or else the program's with the overrides that match the file. */
  settingsOf(file: PythonFile): FileSettings {
    let settings = this.fileSettings.get(file);
    if (!settings) this.fileSettings.set(file, (settings = this.findSettings(file)));
    return settings;
  }

  resolveModule(name: string, importingFile?: PythonFile): PythonModule | undefined {
    const isFromLibrary = importingFile !== undefined && !isLocal(importingFile);
    // What a shared stub imports is remembered for other programs too.
    if (isFromLibrary && this.library.program !== this) return this.library.module(name);
    const module = this.resolveInSearchPaths(name);
    if (module || !importingFile || isFromLibrary) return module;
    return this.resolveNearby(name, importingFile);
  }

  moduleOfFile(file: ModuleFile): PythonModule | undefined {
    for (const searchPath of this.searchPaths) {
      const module = this.moduleWithin(searchPath, file, this.searchPaths);
      if (module) return module;
    }
    const project = enclosingProject(this.searchPaths, parentOf(file.path) ?? "");
    return project && this.moduleWithin(project, file, [project]);
  }

  /** The last components of the names of a package's submodules, sorted. */
  submoduleNames(module: PythonModule): string[] {
    if (!module.isPackage) return [];
    const entries = module.file
      ? (module.isStandardLibrary ? this.library : this).fileSystem.readDirectory(
          parentOf(module.file.source.path) ?? "",
        )
      : this.finder
          .locationsOf(module.name)
          .flatMap(({ directory }) => (directory ? this.fileSystem.readDirectory(directory) : []));
    return [...new Set(entries.map(entryModuleName))]
      .filter(
        (name) => name !== "__init__" && name !== "__pycache__" && isModuleNameComponent(name),
      )
      .filter((name) => this.resolveModule(`${module.name}.${name}`, module.file))
      .sort();
  }

  private findSettings(file: PythonFile): FileSettings {
    if (isLocal(file)) {
      const { text, path } = file.source;
      const { settings } = this;
      return (
        (settings.isScript ? undefined : scriptSettings(text)) ??
        settings.overrides?.(path) ??
        settings
      );
    }
    // The standard library is shared between programs that differ in these.
    const analysis = {
      ...this.settings.analysis,
      allowedUnresolvedImports: [],
      replaceImportsWithAny: [],
    };
    return { rules: this.settings.rules, analysis };
  }

  private resolveInSearchPaths(name: string): PythonModule | undefined {
    let module = this.modulesByName.get(name);
    if (module === undefined && !this.modulesByName.has(name)) {
      module = isUnshadowable(topLevelName(name))
        ? this.library.module(name)
        : this.moduleAt(name, this.locate(name));
      this.modulesByName.set(name, module);
    }
    return module;
  }

  /** A stub on an extra path patches a package from elsewhere, with no need for its parents. */
  private locate(name: string): Location | undefined {
    const patch = this.extraPathFinder?.find(name);
    return patch?.file?.endsWith(".pyi") ? patch : this.finder.find(name);
  }

  private resolveNearby(name: string, importingFile: PythonFile): PythonModule | undefined {
    if (isUnshadowable(topLevelName(name))) return undefined;
    const directory = parentOf(importingFile.source.path) ?? "";
    let finders = this.fallbackFinders.get(directory);
    if (!finders) {
      const searchPaths = fallbackSearchPaths(this.searchPaths, directory);
      finders = searchPaths.map((searchPath) => new ModuleFinder([searchPath], this.library));
      this.fallbackFinders.set(directory, finders);
    }
    for (const finder of finders) {
      const location = finder.find(name);
      if (location) return this.moduleAt(name, location);
    }
    return undefined;
  }

  /** The module that `file` is below `searchPath`, provided that its name leads back to it. */
  private moduleWithin(
    searchPath: SearchPath,
    file: ModuleFile,
    searchPaths: readonly SearchPath[],
  ): PythonModule | undefined {
    const name = moduleNameOfPath(pathWithin(searchPath.path, file.path) ?? "");
    if (name === undefined || isUnshadowable(topLevelName(name))) return undefined;
    let location =
      searchPaths === this.searchPaths
        ? this.locate(name)
        : new ModuleFinder(searchPaths, this.library).find(name);
    // A source file is still its module when importers see a stub in its place.
    if (location?.file !== file.path)
      location = new ModuleFinder(searchPaths, this.library, false).find(name);
    return location?.file === file.path ? this.moduleAt(name, location) : undefined;
  }

  private moduleAt(name: string, location: Location | undefined): PythonModule | undefined {
    if (!location) return undefined;
    if (isStandardLibraryPath(location.searchPath)) return this.library.module(name);
    const key = `${name} ${location.file ?? ""}`;
    let module = this.modulesByPlace.get(key);
    if (!module) {
      module = {
        id: this.layer.newId(),
        name,
        file: location.file === undefined ? undefined : this.fileAt(location.file),
        isPackage: location.directory !== undefined,
        searchPathKind: location.searchPath.kind,
        isStandardLibrary: false,
      };
      this.modulesByPlace.set(key, module);
    }
    return module;
  }
}

function withProgram<T>(program: Program, work: () => T): T {
  const outer = active;
  active = program;
  try {
    return withLayers(program.library.layer, program.layer, work);
  } finally {
    active = outer;
  }
}
