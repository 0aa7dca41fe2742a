import { counted } from "../harness/text.js";
import { checkBaseline, updateBaseline } from "./baseline.js";
import { appendHistory, historyEntry } from "./history.js";
import { labelOf, type Outcome } from "./outcomes.js";
import type { Report } from "./reports.js";
import { printable } from "./text.js";

export interface TrackingOptions {
  readonly baseline?: string | undefined;
  readonly updateBaseline?: boolean | undefined;
  readonly record?: string | undefined;
}

export interface Tracked {
  readonly notes: readonly string[];
  /** Set when a baseline decides whether the run passes. */
  readonly passed?: boolean;
}

function listed(heading: string, outcomes: readonly Outcome[]): string[] {
  if (outcomes.length === 0) return [];
  return [heading, ...outcomes.map((outcome) => `  ${printable(labelOf(outcome))}`)];
}

/** Records a finished run, and holds it to its baseline. */
export function track(report: Report, options: TrackingOptions, casesFolder?: string): Tracked {
  const { baseline, record } = options;
  const notes = record ? appendHistory(record, historyEntry(report, casesFolder)) : [];
  if (!baseline) return { notes };
  const malformed = report.kind === "specs" ? report.data.errors.length : 0;
  if (malformed > 0) notes.push(`A baseline does not excuse ${counted(malformed, "spec error")}.`);
  if (options.updateBaseline) {
    notes.push(
      `Wrote ${counted(updateBaseline(baseline, report), "known failure")} to ${baseline}.`,
    );
    return { notes, passed: malformed === 0 };
  }
  const { known, newFailures, nowPassing } = checkBaseline(baseline, report);
  notes.push(
    ...listed("These now pass; drop them from the baseline with --update-baseline:", nowPassing),
    ...listed("These fail, and are not in the baseline:", newFailures),
    `Baseline: ${counted(newFailures.length, "new failure")}, ${known} known, ${nowPassing.length} now passing.`,
  );
  return { notes, passed: malformed === 0 && newFailures.length === 0 };
}
