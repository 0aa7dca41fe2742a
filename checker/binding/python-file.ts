import type { Keyed } from "../query/store.js";
import type { ParsedModule } from "../syntax/parsed-module.js";
import type { PythonVersion } from "../text/python-version.js";
import type { SourceFile } from "../text/source-file.js";

/** A file of a program, as binding sees it. The module resolver makes these. */
export interface PythonFile extends Keyed {
  readonly source: SourceFile;
  readonly pythonVersion: PythonVersion;
  /** The dotted name under which the file can be imported, if there is one. */
  readonly moduleName: string | undefined;
  /** The file is a package's `__init__`. */
  readonly isPackage: boolean;
  /** Parsed on first use. */
  readonly parsed: ParsedModule;
  /** The file that `from <level dots><module> import ...` names here, for star imports. */
  resolveImportedFile(module: string | undefined, level: number): PythonFile | undefined;
}
