import { readOptionalText } from "./file-system.js";
import { declaresLegacyNamespace } from "./legacy-namespace.js";
import { STUB_PACKAGE_SUFFIX } from "./module-name.js";
import { joinPath } from "./paths.js";
import { isStandardLibraryPath, type SearchPath } from "./python-module.js";
import type { StandardLibrary } from "./standard-library.js";

/** One place where a module, or a portion of a package, was found. */
export interface Location {
  readonly searchPath: SearchPath;
  /** The module's file or the package's `__init__`. A namespace package has none. */
  readonly file: string | undefined;
  /** Where its submodules are, if it is a package. */
  readonly directory: string | undefined;
  /** It is in a `-stubs` distribution. */
  readonly isStubPackage: boolean;
  /** It is below a regular package. */
  readonly isAnchored: boolean;
  /** The nearest `py.typed` says `partial`. */
  readonly isPartial: boolean;
}

/**
 * Looks for modules in a list of search paths, a component at a time. Several locations stay in play
 * while a package may span folders: namespace packages, and stubs in front of the code they describe.
 */
export class ModuleFinder {
  private readonly found = new Map<string, readonly Location[]>();

  constructor(
    private readonly searchPaths: readonly SearchPath[],
    private readonly library: StandardLibrary,
    /** Without stubs, the finder sees what the interpreter would. */
    private readonly usesStubs = true,
  ) {}

  find(name: string): Location | undefined {
    const locations = this.locationsOf(name);
    return locations.find((location) => location.file !== undefined) ?? locations[0];
  }

  /** In order of precedence. */
  locationsOf(name: string): readonly Location[] {
    let locations = this.found.get(name);
    if (!locations) {
      const dot = name.lastIndexOf(".");
      locations = dropShadowed(
        dot < 0 ? this.findTopLevel(name) : this.findBelow(name.slice(0, dot), name.slice(dot + 1)),
      );
      this.found.set(name, locations);
    }
    return locations;
  }

  /** Stub packages come first, wherever they are, but those installed never hide the standard library. */
  private findTopLevel(name: string): Location[] {
    const stubs: Location[] = [];
    const others: Location[] = [];
    for (const searchPath of this.searchPaths) {
      const root: Location = {
        searchPath,
        file: undefined,
        directory: searchPath.path,
        isStubPackage: false,
        isAnchored: false,
        isPartial: false,
      };
      const location = this.findIn(root, name, name);
      if (location) others.push(location);
      if (isStandardLibraryPath(searchPath)) {
        if (location) break;
      } else if (this.usesStubs) {
        const stub = this.findIn(
          { ...root, isStubPackage: true },
          name + STUB_PACKAGE_SUFFIX,
          name,
        );
        if (stub?.directory !== undefined) stubs.push(stub);
      }
    }
    return [...stubs, ...others];
  }

  private findBelow(parentName: string, component: string): Location[] {
    const locations: Location[] = [];
    for (const parent of this.locationsOf(parentName)) {
      const location = this.findIn(parent, component, `${parentName}.${component}`);
      if (location) locations.push(location);
      else if (isComplete(parent)) break;
    }
    return locations;
  }

  private findIn(parent: Location, entry: string, moduleName: string): Location | undefined {
    if (parent.directory === undefined) return undefined;
    const { searchPath } = parent;
    const { fileSystem } = searchPath;
    const stem = joinPath(parent.directory, entry);
    const inherited = { ...parent, isAnchored: parent.isAnchored || parent.file !== undefined };
    if (isStandardLibraryPath(searchPath)) {
      const module = this.library.module(moduleName);
      const file = module && this.library.typeshed.stubPath(moduleName);
      return module && { ...inherited, file, directory: module.isPackage ? stem : undefined };
    }
    const isDirectory = fileSystem.kind(stem) === "directory";
    const init = isDirectory ? this.sourceAt(searchPath, `${stem}/__init__`) : undefined;
    if (init === undefined) {
      const file = this.sourceAt(searchPath, stem);
      if (file !== undefined) return { ...inherited, file, directory: undefined };
      if (!isDirectory) return undefined;
    }
    const marker = readOptionalText(fileSystem, `${stem}/py.typed`);
    const isPartial = marker === undefined ? parent.isPartial : /partial/i.test(marker);
    return { ...inherited, file: init, directory: stem, isPartial };
  }

  private sourceAt({ fileSystem }: SearchPath, stem: string): string | undefined {
    if (this.usesStubs && fileSystem.kind(`${stem}.pyi`) === "file") return `${stem}.pyi`;
    return fileSystem.kind(`${stem}.py`) === "file" ? `${stem}.py` : undefined;
  }
}

/** Whether a submodule that is missing here is missing altogether. */
function isComplete({ searchPath, file, directory, isPartial }: Location): boolean {
  if (file === undefined) return false;
  if (directory === undefined) return true;
  if (isPartial) return false;
  if (isStandardLibraryPath(searchPath)) return true;
  return !declaresLegacyNamespace(readOptionalText(searchPath.fileSystem, file) ?? "");
}

/**
 * A module or a complete package hides what comes after it, and namespace portions even before it.
 * A stub package hides nothing yet, since one of its subpackages may still be partial.
 */
function dropShadowed(locations: readonly Location[]): readonly Location[] {
  if (locations.length < 2) return locations;
  const winner = locations.findIndex((location) => !location.isStubPackage && isComplete(location));
  if (winner < 0) return locations;
  return locations
    .slice(0, winner + 1)
    .filter(
      ({ file, isPartial, isStubPackage, isAnchored }) =>
        file !== undefined || isPartial || (isStubPackage && isAnchored),
    );
}
