/** A test's configuration as its `toml` block spells it, with defaults filled in. */
export interface Environment {
  readonly pythonVersion: string;
  readonly pythonPlatform: string;
  readonly typeshed?: string | undefined;
  readonly extraPaths: readonly string[];
  readonly python?: string | undefined;
  readonly rules: Readonly<Record<string, "ignore" | "warn" | "error">>;
  readonly analysis: Readonly<Record<string, boolean | readonly string[]>>;
  readonly dependencies: readonly string[];
  readonly verbose: boolean;
}

export interface InputFile {
  /** Absolute within the test's own file system, such as `/src/a.py`. */
  readonly path: string;
  readonly text: string;
  /** Whether diagnostics are wanted for it. */
  readonly checked: boolean;
}

/** Files and their environment. A checker is told nothing of a test's name or expectations. */
export interface CheckRequest {
  readonly files: readonly InputFile[];
  readonly environment: Environment;
  /** Real folders whose modules the files may import: the user's library, and installed packages. */
  readonly libraryPaths: readonly string[];
  /** Whether diagnostics should carry their full rendering, for snapshots. */
  readonly render: boolean;
}

export interface ReportedDiagnostic {
  readonly path: string;
  /** From 1. For a notebook, lines count through its joined code cells. */
  readonly line: number;
  /** From 1, in characters. */
  readonly column: number;
  readonly rule: string;
  readonly severity: "info" | "warning" | "error" | "fatal";
  /** The concise message. */
  readonly message: string;
  /** The type that a `revealed-type` diagnostic shows. */
  readonly revealed?: string | undefined;
  readonly rendered?: string | undefined;
}

export type CheckOutcome =
  /** Diagnostics come in snapshot order. */
  | { readonly status: "checked"; readonly diagnostics: readonly ReportedDiagnostic[] }
  /** The checker cannot express this environment. */
  | { readonly status: "skipped"; readonly reason: string }
  | { readonly status: "crashed"; readonly message: string };

/** What a checker is made with: its table in `mdtest.toml`, and the run's limits. */
export interface CheckerOptions {
  /** The program and its leading arguments, in place of the checker's name. */
  readonly command?: readonly string[] | undefined;
  /** Further options for each check, such as `--strict`. */
  readonly args?: readonly string[] | undefined;
  readonly projectRoot: string;
  /** The limit for one test. */
  readonly timeoutSeconds: number;
  readonly jobs?: number | undefined;
}

/** Reports one request's outcome as soon as it is known. */
export type OnOutcome = (index: number, outcome: CheckOutcome) => void;

/** A type checker that specs can run on. */
export interface Checker {
  readonly name: string;
  version(): Promise<string>;
  /** One outcome for each request, in order. Requests must not affect each other. */
  check(requests: readonly CheckRequest[], onOutcome?: OnOutcome): Promise<CheckOutcome[]>;
  /** Whether it fills in `rendered`. Snapshots are compared only for such a checker. */
  readonly rendersSnapshots?: boolean;
  /** A hint that requests will follow. */
  warmUp?(): void;
  close?(): void | Promise<void>;
  /** Checks real files in place, with the folder's own configuration for this checker. */
  checkDirectory?(directory: string, files: readonly string[]): Promise<ReportedDiagnostic[]>;
  /** Rewrites an asserted or revealed type into the spelling in which the two are compared. */
  normalizeType?(text: string): string;
}
