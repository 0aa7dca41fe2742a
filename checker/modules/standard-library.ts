import type { PythonFile } from "../binding/python-file.js";
import { Layer } from "../query/store.js";
import type { PythonVersion } from "../text/python-version.js";
import { SourceFile } from "../text/source-file.js";
import { BundledStub } from "./bundled-stub.js";
import { ConfigurationError } from "./configuration-error.js";
import { type FileSystem, readOptionalText } from "./file-system.js";
import { type FileOwner, ModuleFile } from "./module-file.js";
import { moduleNameOfPath } from "./module-name.js";
import { joinPath, pathWithin } from "./paths.js";
import type { PythonModule, SearchPath } from "./python-module.js";
import { rangeIncludes, StandardLibraryVersions, type VersionRange } from "./versions.js";

/** A folder of standard-library stubs, for all Python versions. */
export class Typeshed {
  readonly versions: StandardLibraryVersions;
  private readonly bundledStubs = new Map<string, BundledStub>();

  private constructor(readonly searchPath: SearchPath) {
    const path = joinPath(searchPath.path, "VERSIONS");
    const text = readOptionalText(searchPath.fileSystem, path);
    if (text === undefined) {
      throw new ConfigurationError(`Failed to read the custom typeshed versions file \`${path}\``);
    }
    this.versions = new StandardLibraryVersions(text, path);
  }

  /** The paths of `stubs` start with `stdlib/`. */
  static bundled(stubs: FileSystem): Typeshed {
    return new Typeshed({ kind: "bundled-stdlib", path: "stdlib", fileSystem: stubs });
  }

  static custom(fileSystem: FileSystem, directory: string): Typeshed {
    return new Typeshed({ kind: "custom-stdlib", path: joinPath(directory, "stdlib"), fileSystem });
  }

  /** Nothing for a custom typeshed, whose stubs may be faulty. */
  bundledStub(path: string): BundledStub | undefined {
    const { kind, fileSystem } = this.searchPath;
    let stub = this.bundledStubs.get(path);
    if (!stub && kind === "bundled-stdlib" && fileSystem.kind(path) === "file") {
      stub = new BundledStub(new SourceFile(path, fileSystem.readText(path)));
      this.bundledStubs.set(path, stub);
    }
    return stub;
  }

  /** The stub of a module, whichever versions have it. */
  stubPath(moduleName: string): string | undefined {
    const { path, fileSystem } = this.searchPath;
    const stem = joinPath(path, moduleName.replaceAll(".", "/"));
    return [`${stem}/__init__.pyi`, `${stem}.pyi`].find((stub) => fileSystem.kind(stub) === "file");
  }
}

/** The standard library of one Python version, with the base layer that its files live in. */
export class StandardLibrary implements FileOwner {
  readonly layer = new Layer(false);
  readonly fileSystem: FileSystem;
  /** Set when the library serves one program alone, whose modules its stubs may then import. */
  program: Pick<FileOwner, "resolveModule"> | undefined = undefined;
  /** Set when a check threw while this layer was active. */
  isDamaged = false;
  private readonly files = new Map<string, ModuleFile>();
  private readonly modules = new Map<string, PythonModule | undefined>();

  constructor(
    readonly typeshed: Typeshed,
    readonly pythonVersion: PythonVersion,
  ) {
    this.fileSystem = typeshed.searchPath.fileSystem;
  }

  module(name: string): PythonModule | undefined {
    let module = this.modules.get(name);
    if (module === undefined && !this.modules.has(name)) {
      this.modules.set(name, (module = this.findModule(name)));
    }
    return module;
  }

  fileAt(path: string): ModuleFile {
    let file = this.files.get(path);
    if (!file) {
      file = new ModuleFile(this.layer.newId(), path, this, this.typeshed.bundledStub(path));
      this.files.set(path, file);
    }
    return file;
  }

  /** The versions that have a module which this version lacks, or its missing parent. */
  missingModuleRange(name: string): { name: string; range: VersionRange } | undefined {
    const components = name.split(".");
    for (let length = components.length; length > 0; length--) {
      const ancestor = components.slice(0, length).join(".");
      const range = this.typeshed.versions.listedRangeOf(ancestor);
      if (!range) continue;
      return rangeIncludes(range, this.pythonVersion) ? undefined : { name: ancestor, range };
    }
    return undefined;
  }

  moduleOfFile(file: ModuleFile): PythonModule | undefined {
    const name = moduleNameOfPath(pathWithin(this.typeshed.searchPath.path, file.path) ?? "");
    return name === undefined ? undefined : this.module(name);
  }

  resolveModule(name: string, importingFile: PythonFile): PythonModule | undefined {
    return this.program ? this.program.resolveModule(name, importingFile) : this.module(name);
  }

  private findModule(name: string): PythonModule | undefined {
    const range = this.typeshed.versions.rangeOf(name);
    if (!range || !rangeIncludes(range, this.pythonVersion)) return undefined;
    const path = this.typeshed.stubPath(name);
    if (path === undefined) return undefined;
    const file = this.fileAt(path);
    return {
      id: this.layer.newId(),
      name,
      file,
      isPackage: file.isPackage,
      searchPathKind: this.typeshed.searchPath.kind,
      isStandardLibrary: true,
    };
  }
}

/** The interpreter has these built in, or has loaded them before it looks at any search path. */
const UNSHADOWABLE_MODULES = new Set(
  `_abc _ast _codecs _collections _functools _imp _io _locale _operator _signal _sre _stat _string
   _symtable _thread _tracemalloc _warnings _weakref atexit builtins errno faulthandler gc itertools
   marshal posix pwd sys time types typing_extensions`.split(/\s+/),
);

export function isUnshadowable(topLevelName: string): boolean {
  return UNSHADOWABLE_MODULES.has(topLevelName);
}
