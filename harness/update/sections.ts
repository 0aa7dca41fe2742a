import type { Judged } from "../run/run-trials.js";
import { groupBy } from "../text.js";
import { noteAt } from "./change.js";

/**
 * The runs of each section that failed: one for each checker and each cell of its matrix. A section
 * is left out, with a note, unless all of it ran and nothing crashed.
 */
export function failedSections(judged: readonly Judged[], notes: string[]): Judged[][] {
  const sections = groupBy(judged, ({ spec, test }) => `${test.line} ${spec.path}`);
  return [...sections.values()].flatMap((runs) => {
    const { spec, test } = runs[0];
    if (
      runs.every(({ verdict }) => verdict.status !== "failed") ||
      test.directives.knownBug !== undefined
    )
      return [];
    const cells =
      test.variant === undefined ? 1 : spec.tests.filter(({ line }) => line === test.line).length;
    if (new Set(runs.map((run) => run.test.variant)).size < cells) {
      notes.push(noteAt(spec, test.line, "Not updated, because only a part of its matrix ran."));
    } else if (runs.some(({ verdict }) => verdict.status === "crashed")) {
      notes.push(noteAt(spec, test.line, "Not updated, because one of its runs crashed."));
    } else return [runs.filter(({ verdict }) => verdict.status !== "skipped")];
    return [];
  });
}
