import { groupBy } from "../../harness/text.js";
import { byCodeUnit } from "../files.js";
import type { HistoryEntry } from "../history.js";
import { commonFolder, type Outcome, outcomesOf, passRate, percent, tally } from "../outcomes.js";
import type { CaseResult, Report, Score, SpecReport } from "../reports.js";
import type { Suite } from "../suite.js";
import { checkerLabel } from "../text.js";
import { SCRIPT, STYLE } from "./assets.js";
import { type FailureGroup, failuresSection, specReader } from "./failures.js";
import { type Markup, markup } from "./markup.js";
import { trendSection } from "./trend.js";

export interface PageContent {
  readonly reports: readonly Report[];
  readonly history: readonly HistoryEntry[];
  /** Gives conformance failures the lines around them. */
  readonly suite?: Suite | undefined;
}

interface SpecRun {
  readonly label: string;
  readonly folder: string;
  readonly outcomes: readonly Outcome[];
  readonly errors: SpecReport["errors"];
}

function card(title: string, passed: number, total: number, notes: readonly string[]): Markup {
  return markup`<div class="card">${title}<b>${passed} <small style="display:inline">/ ${total}</small></b>${notes.map((note) => markup`<small>${note}</small>`)}</div>`;
}

function scoreCard({ checker, summary }: Score): Markup {
  return card(checker.name, summary.passed, summary.files, [
    `${checker.version}${checker.stored ? ", stored" : ""}`,
    `precision ${percent(summary.precision)}`,
    `recall ${percent(summary.recall)}`,
  ]);
}

function failureId(column: number, file: string): string {
  return `failure-${column}-${file.replace(/[^\w.]/g, "-")}`;
}

function matrixSection(scores: readonly Score[]): Markup {
  const columns = scores.map((score) => new Map(score.files.map((file) => [file.name, file])));
  const cases = new Map(columns.flatMap((column) => [...column]));
  const cell = (result: CaseResult | undefined, column: number): Markup => {
    if (!result) return markup`<td class="faint">–</td>`;
    if (result.passed) return markup`<td class="pass" aria-label="passed">✓</td>`;
    return markup`<td class="fail"><a href="#${failureId(column, result.name)}" aria-label="failed">✗ ${result.differences.length}</a></td>`;
  };
  const bodies = [...groupBy(cases.values(), (file) => file.group ?? "Cases")].map(
    ([group, files]) => {
      const totals = columns.map(
        (column) =>
          markup`<td>${files.filter(({ name }) => column.get(name)?.passed).length}/${files.length}</td>`,
      );
      const rows = files.map(({ name }) => {
        const results = columns.map((column) => column.get(name));
        const failing = results.some((result) => result?.passed === false) ? "yes" : "no";
        return markup`<tr data-search="${name} ${group}" data-failing="${failing}"><th scope="row">${name}</th>${results.map(cell)}</tr>\n`;
      });
      return markup`<tbody data-group><tr class="group"><th scope="rowgroup">${group}</th>${totals}</tr>${rows}</tbody>`;
    },
  );
  const header = scores.map(
    ({ checker }) =>
      markup`<th scope="col">${checker.name}<small>${checker.stored ? "stored" : checker.version}</small></th>`,
  );
  return markup`<section data-group><h2>Conformance by file</h2><div class="scroll"><table class="matrix"><thead><tr><th scope="col">File</th>${header}</tr></thead>${bodies}</table></div></section>`;
}

function caseFailures(score: Score, column: number, suite: Suite | undefined): FailureGroup[] {
  return score.files
    .filter((file) => !file.passed)
    .map(({ name, differences }) => ({
      id: failureId(column, name),
      title: name,
      note: score.checker.name,
      failures: differences,
      lines: suite?.cases.find((testCase) => testCase.name === name)?.lines,
    }));
}

function specRun(data: SpecReport): SpecRun {
  const outcomes = outcomesOf({ kind: "specs", data });
  const folder = commonFolder(outcomes.map((outcome) => outcome.file));
  const name = folder.split("/").filter(Boolean).slice(-2).join("/") || "specs";
  const label = data.checker ? `${data.checker.name} on ${name}` : name;
  return { label, folder, outcomes, errors: data.errors };
}

/** An area is a top-level folder of the suite, or a spec that is in none. */
function areasSection({ label, folder, outcomes }: SpecRun): Markup {
  const areas = groupBy(outcomes, ({ file }) => file.slice(folder.length).replace(/\/.*/s, "/"));
  const rows = [...areas]
    .sort(([a], [b]) => byCodeUnit(a, b))
    .map(([area, tests]) => {
      const [passed, total] = tally(tests);
      const rate = percent(passRate(tests));
      return markup`<tr data-search="${area}" data-failing="${passed < total ? "yes" : "no"}"><th scope="row">${area}</th><td>${passed}/${total}</td><td>${total > 0 ? rate : "–"}</td><td class="rate"><div class="bar"><div style="width:${rate}"></div></div></td></tr>\n`;
    });
  return markup`<section data-group><h2>Specs by area <small>${label}</small></h2><div class="scroll"><table><thead><tr><th>Area</th><th>Passed</th><th colspan="2">Rate</th></tr></thead><tbody>${rows}</tbody></table></div></section>`;
}

function specFailures({ folder, outcomes, errors }: SpecRun): FailureGroup[] {
  const linesOf = specReader();
  const place = (file: string, line: number): string =>
    `${file.startsWith(folder) ? file.slice(folder.length) : file}:${line}`;
  return [
    ...errors.map(({ file, line, message }) => ({
      title: "Malformed spec",
      note: place(file, line),
      failures: [{ line, kind: "malformed", message }],
      lines: linesOf(file),
    })),
    ...outcomes
      .filter((outcome) => outcome.verdict === "failed")
      .map(({ title, file, line, failures }) => ({
        title,
        note: place(file, line),
        failures,
        lines: linesOf(file),
      })),
  ];
}

/** One file that needs no network, and reads without scripts but for its filter. */
export function renderPage({ reports, history, suite }: PageContent): string {
  const scores = reports.flatMap(({ kind, data }): Score[] =>
    kind === "conformance" ? [data, ...(data.others ?? [])] : [],
  );
  const runs = reports.flatMap(({ kind, data }) => (kind === "specs" ? specRun(data) : []));
  const runCards = runs.map(({ label, outcomes }) =>
    card(label, ...tally(outcomes), [`${percent(passRate(outcomes))} pass`]),
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>mdtest report</title>${STYLE}</head><body><h1>mdtest report</h1>
<div class="cards">${scores.map(scoreCard)}${runCards}</div>
${trendSection(history)}
<div class="filter"><input id="filter" type="search" aria-label="Filter" placeholder="Filter by file, test or message"><label><input id="failing" type="checkbox"> Failing only</label></div>
<p id="nothing" class="faint" hidden>Nothing matches the filter.</p>
${scores.length > 0 && matrixSection(scores)}
${runs.map(areasSection)}
${runs.map((run) => failuresSection(`Failures of ${run.label}`, specFailures(run)))}
${scores.map((score, column) => failuresSection(`Failures of ${checkerLabel(score.checker)}`, caseFailures(score, column, suite)))}
${SCRIPT}</body></html>
`.source;
}
