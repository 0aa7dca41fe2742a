import type { PythonFile } from "../binding/python-file.js";
import { notebookSource } from "../syntax/notebook.js";
import type { ParsedModule } from "../syntax/parsed-module.js";
import { parseModule } from "../syntax/parser.js";
import type { PythonVersion } from "../text/python-version.js";
import { SourceFile } from "../text/source-file.js";
import type { BundledStub } from "./bundled-stub.js";
import type { FileSystem } from "./file-system.js";
import { isPackageInit } from "./module-name.js";
import type { PythonModule } from "./python-module.js";

/** What made a file, and answers for its place among the modules. */
export interface FileOwner {
  readonly pythonVersion: PythonVersion;
  readonly fileSystem: FileSystem;
  moduleOfFile(file: ModuleFile): PythonModule | undefined;
  resolveModule(name: string, importingFile: PythonFile): PythonModule | undefined;
}

/** A Python file that is read and parsed on first use. */
export class ModuleFile implements PythonFile {
  readonly isPackage: boolean;
  private loadedSource: SourceFile | undefined = undefined;
  private loadProblem: string | undefined = undefined;
  private parsedModule: ParsedModule | undefined = undefined;
  private ownModule: PythonModule | undefined | null = null;

  constructor(
    readonly id: number,
    readonly path: string,
    private readonly owner: FileOwner,
    private readonly bundled?: BundledStub,
  ) {
    this.isPackage = isPackageInit(path);
    this.loadedSource = bundled?.source;
  }

  get pythonVersion(): PythonVersion {
    return this.owner.pythonVersion;
  }

  /** Empty if the file cannot be read, so that its importers can still be checked. */
  get source(): SourceFile {
    return (this.loadedSource ??= this.load());
  }

  /** Why the file could not be read, if it could not. */
  get readError(): string | undefined {
    this.loadedSource ??= this.load();
    return this.loadProblem;
  }

  get parsed(): ParsedModule {
    return (this.parsedModule ??=
      this.bundled?.parsed ?? parseModule(this.source, { pythonVersion: this.pythonVersion }));
  }

  get module(): PythonModule | undefined {
    if (this.ownModule === null) this.ownModule = this.owner.moduleOfFile(this);
    return this.ownModule;
  }

  get moduleName(): string | undefined {
    return this.module?.name;
  }

  resolveImportedFile(module: string | undefined, level: number): PythonFile | undefined {
    const name = relativeModuleName(this, module, level);
    return name === undefined ? undefined : this.owner.resolveModule(name, this)?.file;
  }

  private load(): SourceFile {
    try {
      const text = this.owner.fileSystem.readText(this.path);
      if (this.path.endsWith(".ipynb")) return notebookSource(this.path, text);
      return new SourceFile(this.path, text);
    } catch (error) {
      // A stack overflow says nothing about the file.
      if (!(error instanceof Error) || error instanceof RangeError) throw error;
      this.loadProblem = error.message;
      return new SourceFile(this.path, "");
    }
  }
}

/**
 * The absolute name of the module in `from <level dots><module> import ...`. There is none if the
 * dots climb out of the top-level package, or if `file` has no module name to start from.
 */
export function relativeModuleName(
  file: PythonFile,
  module: string | undefined,
  level: number,
): string | undefined {
  if (level === 0) return module || undefined;
  const components = file.moduleName?.split(".") ?? [];
  const kept = components.length - level + (file.isPackage ? 1 : 0);
  if (kept <= 0 || components.length === 0) return undefined;
  const base = components.slice(0, kept).join(".");
  return module ? `${base}.${module}` : base;
}
