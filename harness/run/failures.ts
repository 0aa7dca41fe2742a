import { basename } from "node:path";
import { closestMatch, isRuleName, RULE_NAMES } from "../../checker/index.js";
import type { Claim } from "../assertions/assertion.js";
import type { Discrepancy } from "../assertions/match.js";
import type { ReportedDiagnostic } from "../checkers/checker.js";
import { comparedSides, type SnapshotDifference } from "../snapshots/compare.js";
import { markdownLine, type SpecTest } from "../spec/model.js";
import type { MatchedFile } from "./judge.js";
import type { Failure } from "./results.js";

const IDS_BESIDE_RULES = ["invalid-syntax", "revealed-type"];

/** A diagnostic, spelled as the assertion that would match it. */
function describeDiagnostic({ column, rule, message, revealed }: ReportedDiagnostic): string {
  return revealed === undefined
    ? `error: ${column} [${rule}] "${message}"`
    : `revealed: ${revealed}`;
}

function misspellingHint(claim: Claim, found: ReportedDiagnostic | undefined): string | undefined {
  const rule = claim.kind === "error" || claim.kind === "snapshot" ? claim.rule : undefined;
  if (
    rule === undefined ||
    rule === found?.rule ||
    isRuleName(rule) ||
    IDS_BESIDE_RULES.includes(rule)
  )
    return undefined;
  const meant = closestMatch(rule, found ? [found.rule] : [...RULE_NAMES, ...IDS_BESIDE_RULES]);
  return meant && `Did you mean \`${meant}\`?`;
}

export function assertionFailure(
  { file, asserted }: MatchedFile,
  targetLine: number,
  { assertion, diagnostic }: Discrepancy,
): Failure {
  const placeAt = (line: number): Pick<Failure, "line" | "source"> => ({
    line: markdownLine(file, line),
    source: asserted.lineText(line),
  });
  const actual = diagnostic && describeDiagnostic(diagnostic);
  if (!assertion) {
    return {
      ...placeAt(targetLine),
      kind: "unexpected-diagnostic",
      message: `Unexpected ${actual}`,
      rule: diagnostic?.rule,
      actual,
    };
  }
  const { claim } = assertion;
  if (claim.kind === "malformed") {
    return {
      ...placeAt(assertion.line),
      kind: "malformed-assertion",
      message: `Malformed assertion: ${claim.problem}.`,
    };
  }
  const hint = misspellingHint(claim, diagnostic);
  const expected = assertion.text.slice(1).trim();
  return {
    ...placeAt(targetLine),
    kind: "unmatched-assertion",
    message: `Expected \`${expected}\`, found ${actual ? `\`${actual}\`` : "nothing"}.${hint ? ` ${hint}` : ""}`,
    hint,
    rule:
      claim.kind === "revealed"
        ? "revealed-type"
        : claim.kind === "any-error"
          ? undefined
          : claim.rule,
    expected,
    actual,
  };
}

export function snapshotFailure(test: SpecTest, difference: SnapshotDifference): Failure {
  const line =
    difference.kind === "file"
      ? test.line
      : (difference.block.snapshot ?? difference.block.fence).line;
  const subject =
    difference.kind === "file"
      ? `The snapshot file ${basename(difference.path)}`
      : "The block's `snapshot` fence";
  const sides = comparedSides(difference);
  if (difference.stored === undefined)
    return { line, kind: "snapshot-missing", message: `${subject} is missing.`, ...sides };
  if (difference.fresh === undefined)
    return {
      line,
      kind: "snapshot-unused",
      message: `${subject} has no \`# snapshot\` assertion.`,
      ...sides,
    };
  return { line, kind: "snapshot-mismatch", message: `${subject} differs.`, ...sides };
}
