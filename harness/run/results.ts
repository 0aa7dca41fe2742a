export type Status = "passed" | "failed" | "skipped" | "crashed" | "known-bug";

export type FailureKind =
  | "unmatched-assertion"
  | "unexpected-diagnostic"
  | "malformed-assertion"
  | "snapshot-mismatch"
  | "snapshot-missing"
  | "snapshot-unused"
  | "no-diagnostics"
  | "unexpected-pass"
  | "crash";

export interface Failure {
  /** In the Markdown file, from 1. */
  readonly line: number;
  readonly kind: FailureKind;
  readonly message: string;
  readonly rule?: string | undefined;
  /** The line of Python. */
  readonly source?: string | undefined;
  readonly expected?: string | undefined;
  readonly actual?: string | undefined;
  /** The likely cause, which `message` ends with. */
  readonly hint?: string | undefined;
}

export interface TestResult {
  /** Relative to the working directory. */
  readonly file: string;
  /** The line of the test's heading. */
  readonly line: number;
  readonly name: string;
  readonly status: Status;
  /** The cell of its matrix, which `name` ends with. */
  readonly variant?: string | undefined;
  /** Given when several checkers ran. */
  readonly checker?: string | undefined;
  /** Why the test was skipped, or is a known bug. */
  readonly reason?: string | undefined;
  readonly failures: readonly Failure[];
}

/** Why a spec could not be read. */
export interface SpecProblem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export interface Summary {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly crashed: number;
  /** Left out when there are none. */
  readonly knownBugs?: number;
}

export interface CheckerInfo {
  readonly name: string;
  readonly version: string;
}

/** What `--reporter json` prints. */
export interface RunReport {
  readonly version: 1;
  /** The checker, if just one ran; otherwise `checkers`. */
  readonly checker?: CheckerInfo | undefined;
  readonly checkers?: readonly CheckerInfo[] | undefined;
  readonly summary: Summary;
  readonly errors: readonly SpecProblem[];
  readonly tests: readonly TestResult[];
}

export function isFailing({ status }: { readonly status: Status }): boolean {
  return status === "failed" || status === "crashed";
}

export function summarize(tests: readonly TestResult[]): Summary {
  const count = (status: Status): number => tests.filter((test) => test.status === status).length;
  const knownBugs = count("known-bug");
  return {
    passed: count("passed"),
    failed: count("failed"),
    skipped: count("skipped"),
    crashed: count("crashed"),
    ...(knownBugs > 0 && { knownBugs }),
  };
}

export function isSuccess({ errors, tests }: RunReport): boolean {
  return errors.length === 0 && !tests.some(isFailing);
}
