import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";
import type { Module } from "./ast.js";

export interface ParsedModule {
  readonly source: SourceFile;
  readonly module: Module;
  /** Node ids are below this. */
  readonly nodeCount: number;
  /** Each comment, from its `#` to the end of its line. */
  readonly comments: readonly TextRange[];
  /** Tokens, and backslash continuations, that span several lines, in order. */
  readonly multilineTokens: readonly TextRange[];
  /** `invalid-syntax` diagnostics, those that depend on the Python version included. */
  readonly errors: readonly Diagnostic[];
  /** Those of `errors` that another Python version would not have. */
  readonly versionErrors: readonly Diagnostic[];
}
