import type { Span } from "../diagnostics/diagnostic.js";
import type { RuleLevel } from "../diagnostics/rules.js";
import { LATEST_PYTHON_VERSION, type PythonVersion } from "../text/python-version.js";

export interface AnalysisSettings {
  readonly strictGenericNarrowing: boolean;
  readonly strictEqualitySemantics: boolean;
  readonly respectTypeIgnoreComments: boolean;
  /** Module globs. */
  readonly allowedUnresolvedImports: readonly string[];
  readonly replaceImportsWithAny: readonly string[];
  /** Draft PEP 821: `Callable[[Unpack[TD]], R]`. */
  readonly draftCallableUnpack: boolean;
  /** Draft: `**kwargs: Unpack[K]`, with `K` bound by a TypedDict. */
  readonly draftKwargsTypeVar: boolean;
}

export const DEFAULT_ANALYSIS: AnalysisSettings = {
  strictGenericNarrowing: false,
  strictEqualitySemantics: false,
  respectTypeIgnoreComments: true,
  allowedUnresolvedImports: [],
  replaceImportsWithAny: [],
  draftCallableUnpack: false,
  draftKwargsTypeVar: false,
};

/** What may differ from file to file within a program. */
export interface FileSettings {
  /** Levels by rule name. A rule that is not listed has its default level. */
  readonly rules: ReadonlyMap<string, RuleLevel>;
  readonly analysis: AnalysisSettings;
}

export interface ProgramSettings extends FileSettings {
  readonly pythonVersion: PythonVersion;
  /** How the version was chosen, for diagnostics that depend on it. */
  readonly pythonVersionSource: "command-line" | "configuration" | "environment" | "default";
  /** Where a configuration file states the version. */
  readonly pythonVersionSpan?: Span | undefined;
  /** A value of `sys.platform`, or `all`. */
  readonly pythonPlatform: string;
  /** First-party search paths. */
  readonly roots: readonly string[];
  readonly extraPaths: readonly string[];
  /** A folder with `stdlib/`, in place of the bundled stubs. */
  readonly typeshed?: string | undefined;
  /** A Python installation, a virtual environment or an interpreter, whose packages are searched. */
  readonly python?: string | undefined;
  /** Paths within it are printed relative to it. */
  readonly workingDirectory?: string | undefined;
  /** Adds notes on how each rule came to be enabled, and lists all search paths. */
  readonly verbose?: boolean | undefined;
  /** These settings were made from a script's metadata, so files' own blocks are not consulted. */
  readonly isScript?: boolean | undefined;
  readonly overrides?: ((path: string) => FileSettings | undefined) | undefined;
}

/** The settings of a program under one root, with nothing configured. */
export function defaultProgramSettings(root: string): ProgramSettings {
  return {
    pythonVersion: LATEST_PYTHON_VERSION,
    pythonVersionSource: "default",
    pythonPlatform: "linux",
    roots: [root],
    extraPaths: [],
    rules: new Map(),
    analysis: DEFAULT_ANALYSIS,
  };
}
