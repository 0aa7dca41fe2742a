import { groupBy } from "../harness/text.js";
import { byCodeUnit } from "./files.js";
import type { ConformanceReport, Report, SpecReport } from "./reports.js";
import { summarize } from "./score.js";
import { checkerLabel } from "./text.js";

function requireDistinct(labels: readonly string[]): void {
  for (const [label, copies] of groupBy(labels, (text) => text)) {
    if (copies.length > 1)
      throw new Error(`${label} is in more than one report: shards must not overlap.`);
  }
}

function byPlace(a: { file: string; line: number }, b: { file: string; line: number }): number {
  return byCodeUnit(a.file, b.file) || a.line - b.line;
}

function mergeSpecReports(shards: readonly SpecReport[]): SpecReport {
  const tests = shards.flatMap((shard) => shard.tests).sort(byPlace);
  requireDistinct(
    tests.map(
      ({ file, line, name, checker }) =>
        `${file}:${line} (${name}${checker ? `, ${checker}` : ""})`,
    ),
  );
  const summary: Record<string, number> = {};
  for (const [key, count] of shards.flatMap((shard) => Object.entries(shard.summary))) {
    if (typeof count === "number") summary[key] = (summary[key] ?? 0) + count;
  }
  // Every shard may report the same malformed spec.
  const errors = groupBy(
    shards.flatMap((shard) => shard.errors),
    (error) => JSON.stringify(error),
  );
  return {
    ...shards[0],
    summary,
    errors: [...errors.values()].map(([e]) => e).sort(byPlace),
    tests,
  };
}

function mergeConformanceReports(shards: readonly ConformanceReport[]): ConformanceReport {
  const files = shards.flatMap((shard) => shard.files).sort((a, b) => byCodeUnit(a.name, b.name));
  requireDistinct(files.map((file) => file.name));
  const { version, checker } = shards[0];
  return { version, checker, summary: summarize(files), files };
}

/** Joins reports of one kind into what a single run would have given. */
export function mergeReports(reports: readonly Report[]): Report {
  const checkers = new Set(
    reports.flatMap(({ data }) => (data.checker ? checkerLabel(data.checker) : [])),
  );
  if (checkers.size > 1) {
    throw new Error(`The reports come from different checkers: ${[...checkers].join(", ")}.`);
  }
  if (reports.length === 1) return reports[0];
  const specs = reports.flatMap((report) => (report.kind === "specs" ? report.data : []));
  const scores = reports.flatMap((report) => (report.kind === "conformance" ? report.data : []));
  return specs.length > 0
    ? { kind: "specs", data: mergeSpecReports(specs) }
    : { kind: "conformance", data: mergeConformanceReports(scores) };
}
