import { groupBy } from "../../harness/text.js";
import type { HistoryEntry } from "../history.js";
import { percent } from "../outcomes.js";
import { ratio } from "../score.js";
import { SERIES_COLORS } from "./assets.js";
import { type Markup, markup } from "./markup.js";

const GRID_STEPS = 4;
/** Round spans for the vertical axis, which ends at 100%. */
const SPANS = [0.04, 0.2, 0.4, 0.6, 0.8, 1];

function rateOf(entry: HistoryEntry): number {
  return ratio(entry.passed, entry.total);
}

function seriesOf({ checker, suite }: HistoryEntry): string {
  return checker ? `${checker.name} on ${suite.name}` : suite.name;
}

function describe(entry: HistoryEntry): string {
  const { date, passed, total, commit, checker } = entry;
  return [`${passed}/${total}`, date, checker?.version, commit?.slice(0, 9)]
    .filter(Boolean)
    .join(" · ");
}

/** Pass rates over time. Positions are percentages, so text keeps its size on any screen. */
export function trendSection(entries: readonly HistoryEntry[]): Markup | undefined {
  if (entries.length === 0) return undefined;
  const [first, last] = [entries[0], entries[entries.length - 1]];
  const start = Date.parse(first.date);
  const duration = Date.parse(last.date) - start;
  const span = SPANS.find((size) => entries.every((entry) => rateOf(entry) >= 1 - size)) ?? 1;
  const position = (share: number): string => `${(share * 100).toFixed(2)}%`;
  const x = (entry: HistoryEntry): string =>
    position(duration === 0 ? 0.5 : (Date.parse(entry.date) - start) / duration);
  const y = (entry: HistoryEntry): string => position((1 - rateOf(entry)) / span);
  const sameDay = first.date.slice(0, 10) === last.date.slice(0, 10);
  const day = ({ date }: HistoryEntry): string =>
    date.slice(0, sameDay ? 16 : 10).replace("T", " ");

  const grid = Array.from({ length: GRID_STEPS + 1 }, (_, step) => {
    const height = position(step / GRID_STEPS);
    const label = Math.round((1 - (span * step) / GRID_STEPS) * 100);
    return markup`<line class="grid" x1="0" x2="100%" y1="${height}" y2="${height}"/><text x="-10" y="${height}" dy="4" text-anchor="end">${label}%</text>`;
  });
  const series = [...groupBy(entries, seriesOf)];
  const lines = series.map(
    ([, runs], index) =>
      markup`<g class="series-${index % SERIES_COLORS}">${runs.map((run, n) => [
        n > 0 &&
          markup`<line x1="${x(runs[n - 1])}" y1="${y(runs[n - 1])}" x2="${x(run)}" y2="${y(run)}"/>`,
        markup`<circle cx="${x(run)}" cy="${y(run)}" r="4"><title>${describe(run)}</title></circle>`,
      ])}</g>`,
  );
  const legend = series.map(
    ([name, runs], index) =>
      markup`<li class="series-${index % SERIES_COLORS}">● ${name}: ${percent(rateOf(runs[runs.length - 1]))}</li>`,
  );
  return markup`<section><h2>Trend</h2>
<svg class="chart" role="img" aria-label="Pass rates over time">${grid}${lines}
<text x="0" y="100%" dy="20">${day(first)}</text><text x="100%" y="100%" dy="20" text-anchor="end">${day(last)}</text></svg>
<ul class="legend">${legend}</ul></section>`;
}
