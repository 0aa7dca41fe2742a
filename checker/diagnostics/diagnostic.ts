import type { TextRange } from "../text/range.js";
import type { SourceFile } from "../text/source-file.js";
import type { RuleName } from "./rules.js";

export type Severity = "info" | "warning" | "error" | "fatal";

/** Diagnostics that are not rules: they cannot be configured or suppressed. */
export type FixedDiagnosticId =
  | "invalid-syntax"
  | "revealed-type"
  | "io"
  | "internal-error"
  | "unknown-rule"
  | "invalid-script-metadata";
export type DiagnosticId = RuleName | FixedDiagnosticId;

export interface Span extends TextRange {
  readonly file: SourceFile;
}

export function spanOf(file: SourceFile, range: TextRange): Span {
  return { file, start: range.start, end: range.end };
}

/** A span with a text beside it. Primary ones are underlined with `^`, the others with `-`. */
export interface Label {
  readonly span: Span;
  message: string | undefined;
  readonly primary: boolean;
}

export interface Edit extends TextRange {
  readonly content: string;
}

export interface Fix {
  readonly edits: readonly Edit[];
  readonly applicability: "safe" | "unsafe" | "display-only";
}

/** An `info:` or `help:` line under a diagnostic, which may show code of its own. */
export class SubDiagnostic {
  readonly labels: Label[] = [];

  constructor(
    readonly severity: Severity | "help",
    readonly message: string,
  ) {}

  primary(span: Span, message?: string): this {
    this.labels.push({ span, message, primary: true });
    return this;
  }

  secondary(span: Span, message?: string): this {
    this.labels.push({ span, message, primary: false });
    return this;
  }
}

export class Diagnostic {
  /** The first label is the diagnostic's own place. */
  readonly labels: Label[];
  readonly subDiagnostics: SubDiagnostic[] = [];
  /** Set from the rule's configured level when the file's diagnostics are collected. */
  severity: Severity = "error";
  fix: Fix | undefined = undefined;
  private customConciseMessage: string | undefined = undefined;

  constructor(
    readonly id: DiagnosticId,
    readonly span: Span,
    public headline: string,
  ) {
    this.labels = [{ span, message: undefined, primary: true }];
  }

  /** The one-line form, which `# error: "text"` assertions search. */
  get conciseMessage(): string {
    if (this.customConciseMessage !== undefined) return this.customConciseMessage;
    const label = this.labels[0].message;
    if (!label) return this.headline;
    return this.headline ? `${this.headline}: ${label}` : label;
  }

  /** Sets the text beside the diagnostic's own place. */
  label(message: string): this {
    this.labels[0].message = message;
    return this;
  }

  primary(span: Span, message?: string): this {
    this.labels.push({ span, message, primary: true });
    return this;
  }

  secondary(span: Span, message?: string): this {
    this.labels.push({ span, message, primary: false });
    return this;
  }

  concise(message: string): this {
    this.customConciseMessage = message;
    return this;
  }

  info(message: string): this {
    this.sub("info", message);
    return this;
  }

  help(message: string): this {
    this.sub("help", message);
    return this;
  }

  /** Adds a sub-diagnostic and returns it, so that it can be given labels. */
  sub(severity: Severity | "help", message: string): SubDiagnostic {
    const sub = new SubDiagnostic(severity, message);
    this.subDiagnostics.push(sub);
    return sub;
  }

  withFix(edits: readonly Edit[], applicability: Fix["applicability"] = "safe"): this {
    this.fix = { edits, applicability };
    return this;
  }
}
