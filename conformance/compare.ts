import { groupBy } from "../harness/text.js";
import { byCodeUnit, FORMAT_VERSION } from "./files.js";
import { labelOf, type Outcome, outcomesOf, passRate, tally } from "./outcomes.js";
import type { CaseError, Report } from "./reports.js";

export interface ChangedTest {
  readonly name: string;
  readonly old?: string | undefined;
  readonly new?: string | undefined;
}

export interface DiagnosticChange {
  readonly rule: string;
  readonly kind: "added" | "removed" | "changed";
  readonly file: string;
  readonly line: number;
  readonly old?: string;
  readonly new?: string;
}

export interface Comparison {
  readonly version: number;
  readonly kind: Report["kind"];
  readonly regression: boolean;
  readonly counts: Readonly<Record<string, { old: number; new: number }>>;
  readonly rates: Readonly<Record<string, { old: number; new: number }>>;
  readonly fixed: ChangedTest[];
  readonly broken: ChangedTest[];
  /** Other changes of status, such as from passed to skipped. */
  readonly changed: ChangedTest[];
  readonly added: ChangedTest[];
  readonly removed: ChangedTest[];
  readonly diagnostics: DiagnosticChange[];
}

/** Takes the pairs that agree on `keyOf` out of both lists. */
function takePairs(
  before: Set<CaseError>,
  after: Set<CaseError>,
  keyOf: (error: CaseError) => string,
): [CaseError, CaseError][] {
  const candidates = groupBy(before, keyOf);
  return [...after].flatMap((now): [CaseError, CaseError][] => {
    const then = candidates.get(keyOf(now))?.shift();
    if (!then) return [];
    before.delete(then);
    after.delete(now);
    return [[then, now]];
  });
}

function diagnosticChanges(old: Outcome, current: Outcome): DiagnosticChange[] {
  const { file } = current;
  const before = new Set(old.diagnostics);
  const after = new Set(current.diagnostics);
  const offset = (error: CaseError): number =>
    error.line - (before.has(error) ? old : current).line;
  takePairs(before, after, (error) => `${offset(error)} ${error.rule} ${error.message}`);
  // One that only moved, as after an edit above it, is no change unless the verdict changed too.
  if (old.verdict === current.verdict) takePairs(before, after, (e) => `${e.rule} ${e.message}`);
  const changed = takePairs(before, after, (error) => `${offset(error)} ${error.rule}`);
  const place = ({ rule, line }: CaseError): Omit<DiagnosticChange, "kind"> => ({
    rule,
    file,
    line,
  });
  return [
    ...[...after].map((now) => ({ ...place(now), kind: "added" as const, new: now.message })),
    ...[...before].map((then) => ({ ...place(then), kind: "removed" as const, old: then.message })),
    ...changed.map(([then, now]) => ({
      ...place(now),
      kind: "changed" as const,
      old: then.message,
      new: now.message,
    })),
  ];
}

type Figures = Record<string, number>;

function figuresOf(
  report: Report,
  outcomes: readonly Outcome[],
): { counts: Figures; rates: Figures } {
  const [passed, total] = tally(outcomes);
  const counts = { passed, failed: total - passed };
  const rates = { passRate: passRate(outcomes) };
  if (report.kind === "specs") return { counts, rates };
  const { truePositives, falsePositives, falseNegatives, precision, recall } = report.data.summary;
  return {
    counts: { ...counts, truePositives, falsePositives, falseNegatives },
    rates: { ...rates, precision, recall },
  };
}

function sideBySide(old: Figures, current: Figures): Comparison["counts"] {
  return Object.fromEntries(
    Object.keys(old).map((key) => [key, { old: old[key], new: current[key] }]),
  );
}

function unreadableSpecs(report: Report): Set<string> {
  return new Set(report.kind === "specs" ? report.data.errors.map((error) => error.file) : []);
}

export function compareReports(oldReport: Report, newReport: Report): Comparison {
  const oldOutcomes = outcomesOf(oldReport);
  const newOutcomes = outcomesOf(newReport);
  const remaining = new Map(oldOutcomes.map((outcome) => [labelOf(outcome), outcome]));
  const lists: Record<"fixed" | "broken" | "changed" | "added" | "removed", ChangedTest[]> = {
    fixed: [],
    broken: [],
    changed: [],
    added: [],
    removed: [],
  };
  const diagnostics: DiagnosticChange[] = [];
  for (const current of newOutcomes) {
    const name = labelOf(current);
    const old = remaining.get(name);
    remaining.delete(name);
    const change = { name, old: old?.status, new: current.status };
    if (!old) {
      lists.added.push(change);
      continue;
    }
    diagnostics.push(...diagnosticChanges(old, current));
    if (old.verdict === "passed" && current.verdict === "failed") lists.broken.push(change);
    else if (old.verdict === "failed" && current.verdict === "passed") lists.fixed.push(change);
    else if (old.status !== current.status) lists.changed.push(change);
  }
  for (const [name, old] of remaining) lists.removed.push({ name, old: old.status });

  // A spec that stops parsing loses its tests, which must not pass for their removal.
  const wasUnreadable = unreadableSpecs(oldReport);
  const hadPasses = new Set(oldOutcomes.filter((o) => o.verdict === "passed").map((o) => o.file));
  for (const file of unreadableSpecs(newReport)) {
    if (wasUnreadable.has(file)) continue;
    if (hadPasses.has(file)) lists.broken.push({ name: file, old: "readable", new: "malformed" });
    else lists.added.push({ name: file, new: "malformed" });
  }

  const before = figuresOf(oldReport, oldOutcomes);
  const after = figuresOf(newReport, newOutcomes);
  return {
    version: FORMAT_VERSION,
    kind: newReport.kind,
    regression: lists.broken.length > 0,
    counts: sideBySide(before.counts, after.counts),
    rates: sideBySide(before.rates, after.rates),
    ...lists,
    diagnostics: diagnostics.sort((a, b) => byCodeUnit(a.rule, b.rule)),
  };
}
