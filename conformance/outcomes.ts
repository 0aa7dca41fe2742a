import type { CaseError, Failure, Report, Score, SpecReport } from "./reports.js";
import { ratio } from "./score.js";

/** A spec's test or a conformance case, as tracking sees both. */
export interface Outcome {
  readonly file: string;
  readonly line: number;
  /** Names the test within its file, whatever its line. Empty for a conformance case. */
  readonly title: string;
  /** `other` is neither: skipped, or a known bug. */
  readonly verdict: "passed" | "failed" | "other";
  readonly status: string;
  readonly failures: readonly Failure[];
  /** A conformance case's errors. A spec report lists only what went unmatched. */
  readonly diagnostics: readonly CaseError[];
}

export function labelOf({ file, title }: Pick<Outcome, "file" | "title">): string {
  return title ? `${file} - ${title}` : file;
}

function specOutcomes(report: SpecReport): Outcome[] {
  const several = new Set(report.tests.map((test) => test.checker)).size > 1;
  const seen = new Map<string, number>();
  return report.tests.map(({ file, line, name, status, checker, failures }) => {
    const prefix = `${file.split(/[\\/]/).at(-1)} - `;
    let title = (name.startsWith(prefix) ? name.slice(prefix.length) : name)
      .replace(/\s+/g, " ")
      .trim();
    if (several) title += ` [${checker}]`;
    const occurrence = (seen.get(labelOf({ file, title })) ?? 0) + 1;
    seen.set(labelOf({ file, title }), occurrence);
    const failed = status === "failed" || status === "crashed";
    return {
      file,
      line,
      title: occurrence > 1 ? `${title} #${occurrence}` : title,
      verdict: status === "passed" ? "passed" : failed ? "failed" : "other",
      status,
      failures,
      diagnostics: failures.map(({ line, rule, kind, message }) => ({
        line,
        rule: rule ?? kind,
        message,
      })),
    };
  });
}

export function caseOutcomes(score: Score): Outcome[] {
  return score.files.map(({ name, passed, differences, diagnostics }) => {
    const verdict = passed ? "passed" : "failed";
    return {
      file: name,
      line: 1,
      title: "",
      verdict,
      status: verdict,
      failures: differences,
      diagnostics,
    };
  });
}

export function outcomesOf(report: Report): Outcome[] {
  return report.kind === "specs" ? specOutcomes(report.data) : caseOutcomes(report.data);
}

/** How many passed, of those that passed or failed. */
export function tally(outcomes: readonly Outcome[]): [passed: number, total: number] {
  const count = (verdict: Outcome["verdict"]): number =>
    outcomes.filter((outcome) => outcome.verdict === verdict).length;
  return [count("passed"), count("passed") + count("failed")];
}

export function passRate(outcomes: readonly Outcome[]): number {
  return ratio(...tally(outcomes));
}

/** Never rounds up to 100%, which would hide a failure. */
export function percent(rate: number): string {
  return `${(rate < 1 ? Math.min(rate * 100, 99.9) : 100).toFixed(1)}%`;
}

/** The folder that all the files share, with its final slash. */
export function commonFolder(files: readonly string[]): string {
  let folder = files[0]?.replace(/[^/]*$/, "") ?? "";
  for (const file of files) {
    while (!file.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, "");
  }
  return folder;
}
