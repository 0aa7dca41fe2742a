import pc from "picocolors";
import { groupBy } from "../harness/text.js";
import { percent } from "./outcomes.js";
import type { Score } from "./reports.js";
import { checkerLabel, printable, textTable } from "./text.js";

type Colors = ReturnType<typeof pc.createColors>;

function failures(score: Score, colors: Colors): string[] {
  return score.files
    .filter((file) => !file.passed)
    .map(({ name, differences }) =>
      [
        `${colors.red("FAIL")} ${colors.bold(name)}`,
        ...differences.flatMap(({ line, message, source = "" }) => [
          `  ${name}:${line}: ${printable(message)}`,
          colors.dim(`    ${line} | ${printable(source)}`),
        ]),
      ].join("\n"),
    );
}

function fileTable(scores: readonly Score[], header: string[], colors: Colors): string[] {
  const rows = scores[0].files.flatMap(({ name }) => {
    const results = scores.map((score) => score.files.find((file) => file.name === name));
    if (results.every((result) => result?.passed)) return [];
    return [[name, ...results.map((r) => (!r ? "-" : r.passed ? "pass" : colors.red("FAIL")))]];
  });
  return rows.length > 0 ? [textTable([["Files that any checker fails", ...header], ...rows])] : [];
}

/** The first checker's failures, then every checker's passes by group and its totals. */
export function scoresAsText(scores: readonly Score[], useColor: boolean): string {
  const colors = pc.createColors(useColor);
  const header = scores.map(({ checker }) => `${checker.name}${checker.stored ? "*" : ""}`);
  const groups = [...groupBy(scores[0].files, (file) => file.group ?? "").keys()].map((group) => [
    printable(group),
    ...scores.map((score) => {
      const files = score.files.filter((file) => file.group === group);
      return `${files.filter((file) => file.passed).length}/${files.length}`;
    }),
  ]);
  const totals = scores.map(({ checker, summary }) => [
    checkerLabel(checker),
    `${summary.passed}/${summary.files}`,
    `${summary.truePositives}`,
    `${summary.falsePositives}`,
    `${summary.falseNegatives}`,
    percent(summary.precision),
    percent(summary.recall),
  ]);
  const blocks = [
    ...failures(scores[0], colors),
    ...(scores.length > 1 ? fileTable(scores, header, colors) : []),
    textTable([["Group", ...header], ...groups]) +
      (scores.some((score) => score.checker.stored) ? colors.dim("\n* stored result") : ""),
    textTable([
      ["Checker", "Passed", "True pos.", "False pos.", "False neg.", "Precision", "Recall"],
      ...totals,
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
