import { AssertedFile } from "../assertions/find-assertions.js";
import { discrepanciesOf, type LineMatch, matchFile } from "../assertions/match.js";
import type { Checker, CheckOutcome, ReportedDiagnostic } from "../checkers/checker.js";
import {
  belongsInFileSnapshot,
  fileDifference,
  inlineDifferences,
  type SnapshotDifference,
} from "../snapshots/compare.js";
import type { EmbeddedFile, SpecTest } from "../spec/model.js";
import { assertionFailure, snapshotFailure } from "./failures.js";
import type { SpecFile } from "./spec-file.js";
import type { Failure, Status } from "./results.js";

export interface MatchedFile {
  readonly file: EmbeddedFile;
  readonly asserted: AssertedFile;
  readonly lines: readonly LineMatch[];
}

/** A test's status, with the evidence from which updates are made. */
export interface Verdict {
  readonly status: Status;
  readonly reason?: string | undefined;
  readonly failures: readonly Failure[];
  /** The files with an unmatched assertion or an unexpected diagnostic. */
  readonly mismatchedFiles: readonly MatchedFile[];
  readonly snapshots: readonly SnapshotDifference[];
}

export interface Trial {
  readonly spec: SpecFile;
  readonly test: SpecTest;
  readonly checker: Checker;
  readonly compareSnapshots: boolean;
}

export function plainVerdict(status: Status, failures: Failure[] = [], reason?: string): Verdict {
  return { status, reason, failures, mismatchedFiles: [], snapshots: [] };
}

export function judge(trial: Trial, outcome: CheckOutcome): Verdict {
  if (outcome.status === "skipped") return plainVerdict("skipped", [], outcome.reason);
  const { line, directives } = trial.test;
  const verdict =
    outcome.status === "crashed"
      ? judgeCrash(trial.test, outcome.message)
      : judgeDiagnostics(trial, outcome.diagnostics);
  if (directives.knownBug === undefined || verdict.status === "crashed") return verdict;
  if (verdict.failures.some(({ kind }) => kind === "malformed-assertion"))
    return plainVerdict("failed", [...verdict.failures]);
  if (verdict.status === "failed") return plainVerdict("known-bug", [], directives.knownBug);
  const message = `The test passes, but is marked as a known bug (${directives.knownBug}). Remove the mark.`;
  return plainVerdict("failed", [{ line, kind: "unexpected-pass", message }]);
}

function judgeCrash({ line, directives: { expectPanic } }: SpecTest, message: string): Verdict {
  if (expectPanic !== undefined && message.includes(expectPanic)) return plainVerdict("passed");
  return plainVerdict("crashed", [{ line, kind: "crash", message }]);
}

function judgeDiagnostics(
  { spec, test, checker, compareSnapshots }: Trial,
  diagnostics: readonly ReportedDiagnostic[],
): Verdict {
  const { line } = test;
  if (test.directives.expectPanic !== undefined) {
    const message = "The section has `expect-panic`, but the checker did not crash.";
    return plainVerdict("failed", [{ line, kind: "unexpected-pass", message }]);
  }
  const failures: Failure[] = [];
  const mismatchedFiles: MatchedFile[] = [];
  const snapshots: SnapshotDifference[] = [];
  for (const file of test.files) {
    if (!file.checked) {
      if (compareSnapshots) snapshots.push(...inlineDifferences(file, [], []));
      continue;
    }
    const own = diagnostics.filter(({ path }) => path === file.path);
    const asserted = new AssertedFile(
      file,
      { checker: checker.name, environment: test.environment },
      spec.checkerNames,
    );
    const lines = matchFile(asserted, own, checker.normalizeType?.bind(checker));
    const matched = { file, asserted, lines };
    const before = failures.length;
    for (const match of lines) {
      for (const discrepancy of discrepanciesOf(match))
        failures.push(assertionFailure(matched, match.line, discrepancy));
    }
    if (failures.length > before) mismatchedFiles.push(matched);
    if (compareSnapshots) snapshots.push(...inlineDifferences(file, lines, own));
  }
  if (test.directives.snapshotDiagnostics && compareSnapshots) {
    const shown = diagnostics.filter(belongsInFileSnapshot);
    const difference =
      shown.length > 0 ? fileDifference(test, spec.path, spec.snapshotFolder(), shown) : undefined;
    if (difference) snapshots.push(difference);
    if (shown.length === 0) {
      failures.push({
        line,
        kind: "no-diagnostics",
        message: "The section has `snapshot-diagnostics`, but there are no diagnostics.",
      });
    }
  }
  failures.push(...snapshots.map((difference) => snapshotFailure(test, difference)));
  failures.sort((a, b) => a.line - b.line);
  return {
    status: failures.length > 0 ? "failed" : "passed",
    failures,
    mismatchedFiles,
    snapshots,
  };
}
