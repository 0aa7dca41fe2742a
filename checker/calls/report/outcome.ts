import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { TextRange } from "../../text/range.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { boundsOf } from "../../types/typevars.js";
import type { Reporter } from "../../types/inference-context.js";
import { errorKindOf } from "../call.js";
import type { Outcome, OverloadsOutcome } from "../evaluate.js";
import { reportBindingError } from "./binding-errors.js";
import { reportNoMatchingOverload } from "./overloads.js";

/** Where a call's diagnostics go, and what they say about the union or intersection that was called. */
export interface CallSite {
  readonly cx: Reporter;
  readonly range: TextRange;
  readonly notes: readonly string[];
}

export function addNotes(diagnostic: Diagnostic, { notes }: CallSite): void {
  for (const note of notes) diagnostic.info(note);
}

export function reportOutcome(cx: Reporter, range: TextRange, outcome: Outcome): void {
  const site = { cx, range, notes: [] };
  if (errorKindOf(outcome) === "not-callable") reportNotCallable(site, outcome, "");
  else reportPart(site, outcome);
}

function reportNotCallable(site: CallSite, { callee }: Outcome, reason: string): void {
  const { type } = callee;
  const shown = (type.kind === "typevar" && boundsOf(type).upper) || type;
  const headline = `Object of type \`${show(shown)}\` is not callable${reason}`;
  addNotes(site.cx.report("call-non-callable", site.range, headline), site);
}

function showVariant({ callee }: Outcome): string {
  const isOverloaded =
    callee.kind === "overloads" && callee.type.kind === "function" && callee.signatures.length > 1;
  return show(isOverloaded ? callableType(callee.signatures) : callee.type);
}

function failingStageOf(outcome: Outcome): Outcome {
  const isConstructor = outcome.kind === "composite" && outcome.callee.kind === "constructor";
  return (isConstructor && outcome.parts.find((part) => !part.isOk)) || outcome;
}

function reportPart(site: CallSite, outcome: Outcome): void {
  if (outcome.isOk) return;
  if (outcome.kind === "overloads") return reportOverloads(site, outcome);
  const { callee, parts } = outcome;
  if (callee.kind === "not-callable") return reportNotCallable(site, outcome, "");
  for (const part of parts) {
    let { notes } = site;
    if (callee.kind === "union") {
      const isIntersection = part.callee.kind === "intersection" && part.callee.members.length > 1;
      notes = [
        ...(isIntersection
          ? []
          : [
              `Union variant \`${showVariant(failingStageOf(part))}\` is incompatible with this call site`,
            ]),
        notes.at(-1) ?? `Attempted to call union type \`${show(callee.type)}\``,
      ];
    } else if (callee.kind === "intersection" && callee.members.length > 1) {
      notes = [
        `Intersection element \`${showVariant(failingStageOf(part))}\` is incompatible with this call site`,
        `Attempted to call intersection type \`${show(callee.type)}\``,
        ...notes,
      ];
    }
    reportPart({ ...site, notes }, part);
  }
}

function reportOverloads(site: CallSite, outcome: OverloadsOutcome): void {
  const { callee, resolution } = outcome;
  if (callee.isPossiblyMissing)
    return reportNotCallable(site, outcome, " (possibly missing `__call__` method)");
  if (!resolution.failed) return reportNoMatchingOverload(site, outcome);
  for (const error of resolution.failed.errors) reportBindingError(site, outcome, error);
}

export function reportPossiblyMissingMethods(
  cx: Reporter,
  range: TextRange,
  outcome: Outcome,
): void {
  if (outcome.kind === "overloads") return;
  const { callee, parts } = outcome;
  if (callee.kind !== "constructor")
    return parts.forEach((part) => reportPossiblyMissingMethods(cx, range, part));
  for (const name of callee.possiblyMissing)
    cx.report(
      "possibly-missing-implicit-call",
      range,
      `Method \`${name}\` on type \`${show(callee.type)}\` may be missing.`,
    );
}
