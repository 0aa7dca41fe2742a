import { markdownTable } from "../markdown-table.js";
import type { Measurement } from "../measure.js";
import { type Differences, errorAgreement, type Finding } from "./differences.js";

type Usage = Pick<Measurement, "wallSeconds" | "peakMebibytes">;

export interface ProjectResult {
  readonly name: string;
  readonly differences: Differences;
  readonly old: Usage;
  readonly new: Usage;
}

const COUNTS = ["Shared", "Added", "Removed", "Changed"];

function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

function usage({ wallSeconds, peakMebibytes }: Usage): string {
  return `${wallSeconds.toFixed(2)} s, ${Math.round(peakMebibytes)} MiB`;
}

function counts(
  all: readonly Differences[],
  keep: (finding: Finding) => boolean = () => true,
): number[] {
  const lists = all.map(({ shared, added, removed, changed }) => [
    shared,
    added,
    removed,
    changed.map(([, finding]) => finding),
  ]);
  return COUNTS.map((_, column) => lists.flatMap((each) => each[column]).filter(keep).length);
}

function projectRow(name: string, all: readonly Differences[]): (string | number)[] {
  const { precision, recall } = errorAgreement(all);
  return [name, ...counts(all), percent(precision), percent(recall)];
}

function details({ name, differences: { added, removed, changed } }: ProjectResult): string[] {
  const line = (sign: string, { place, severity, rule, message }: Finding): string =>
    `${sign} ${place} ${severity}[${rule}] ${message}`;
  const lines = [
    ...added.map((finding) => line("+", finding)),
    ...removed.map((finding) => line("-", finding)),
    ...changed.flatMap(([old, finding]) => [line("<", old), line(">", finding)]),
  ];
  // Every line starts with a sign, so none can close the fence.
  return lines.length === 0 ? [] : [`## ${name}`, ["```diff", ...lines, "```"].join("\n")];
}

export function formatReport(
  oldName: string,
  newName: string,
  results: readonly ProjectResult[],
): string {
  const all = results.map(({ differences }) => differences);
  const rules = [
    ...new Set(
      all.flatMap(({ added, removed, shared }) =>
        [...added, ...removed, ...shared].map(({ rule }) => rule),
      ),
    ),
  ].sort();
  const sections = [
    "# Ecosystem report",
    `Old: ${oldName}. New: ${newName}. Diagnostics are the same if they have one file, line and rule, and changed if their messages then differ. Precision is the share of the new checker's errors that the old one has too; recall is the reverse.`,
    markdownTable(
      ["Project", ...COUNTS, "Precision", "Recall", "Old", "New"],
      [
        ...results.map((result) => [
          ...projectRow(result.name, [result.differences]),
          usage(result.old),
          usage(result.new),
        ]),
        [...projectRow("**All**", all), "", ""],
      ],
    ),
    markdownTable(
      ["Rule", ...COUNTS],
      rules.map((rule) => [rule, ...counts(all, (finding) => finding.rule === rule)]),
    ),
    ...results.flatMap(details),
  ];
  return `${sections.join("\n\n")}\n`;
}
