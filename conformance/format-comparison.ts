import { counted, groupBy } from "../harness/text.js";
import type { ChangedTest, Comparison, DiagnosticChange } from "./compare.js";
import { percent } from "./outcomes.js";
import { printable, textTable } from "./text.js";

/** With these, a comment stays under GitHub's 65,536 characters. JSON has everything. */
const MAX_MARKDOWN_ITEMS = 30;
const MAX_MARKDOWN_ITEM_LENGTH = 240;

function signed(change: number, digits: number): string {
  return change === 0 ? "" : `${change > 0 ? "+" : ""}${change.toFixed(digits)}`;
}

function figureRows({ counts, rates }: Comparison): string[][] {
  const words = (key: string): string =>
    key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return [
    ["", "Old", "New", "Change"],
    ...Object.entries(counts).map(([key, count]) => [
      words(key),
      `${count.old}`,
      `${count.new}`,
      signed(count.new - count.old, 0),
    ]),
    ...Object.entries(rates).map(([key, rate]) => [
      words(key),
      percent(rate.old),
      percent(rate.new),
      signed((rate.new - rate.old) * 100, 2),
    ]),
  ];
}

function ruleRows({ diagnostics }: Comparison): string[][] {
  return [...groupBy(diagnostics, (change) => change.rule)].map(([rule, changes]) => [
    printable(rule),
    ...["added", "removed", "changed"].map((k) => `${changes.filter((c) => c.kind === k).length}`),
  ]);
}
const RULE_HEADER = ["Rule", "Added", "Removed", "Changed"];

function describeDiagnostic(change: DiagnosticChange): string {
  const sign = { added: "+", removed: "-", changed: "~" }[change.kind];
  const message = [change.old, change.new].filter((text) => text !== undefined).join(" → ");
  return `${sign} ${change.file}:${change.line} [${change.rule}] ${message}`;
}

function sections(comparison: Comparison): [title: string, items: string[]][] {
  const describe = (test: ChangedTest): string =>
    `${test.name} (${[test.old, test.new].filter(Boolean).join(" → ")})`;
  const all: [string, string[]][] = [
    ["Broken", comparison.broken.map(describe)],
    ["Fixed", comparison.fixed.map((test) => test.name)],
    ["Changed status", comparison.changed.map(describe)],
    ["Only in the new report", comparison.added.map(describe)],
    ["Only in the old report", comparison.removed.map(describe)],
    ["Diagnostics", comparison.diagnostics.map(describeDiagnostic)],
  ];
  return all.filter(([, items]) => items.length > 0);
}

function verdict({ broken, fixed }: Comparison): string {
  const regressions = broken.length > 0 ? counted(broken.length, "regression") : "No regressions";
  return `${regressions}, ${fixed.length} fixed`;
}

export function comparisonAsText(comparison: Comparison): string {
  const rules = ruleRows(comparison);
  const blocks = [
    ...sections(comparison).map(([title, items]) =>
      [`${title} (${items.length})`, ...items.map((item) => `  ${printable(item)}`)].join("\n"),
    ),
    ...(rules.length > 0 ? [textTable([RULE_HEADER, ...rules])] : []),
    textTable(figureRows(comparison)),
    verdict(comparison),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** In a code span no markup, link or mention takes effect. */
function code(text: string): string {
  const short =
    text.length > MAX_MARKDOWN_ITEM_LENGTH ? `${text.slice(0, MAX_MARKDOWN_ITEM_LENGTH)}…` : text;
  const longestRun = Math.max(0, ...(short.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  const space = longestRun > 0 ? " " : "";
  return `${fence}${space}${printable(short)}${space}${fence}`;
}

function markdownTable([header, ...rows]: readonly string[][]): string {
  const alignment = header.map((_, column) => (column === 0 ? "---" : "--:"));
  return [header, alignment, ...rows]
    .map((row) => `| ${row.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

function omitted(count: number): string[] {
  return count > MAX_MARKDOWN_ITEMS ? [`… and ${count - MAX_MARKDOWN_ITEMS} more.`] : [];
}

export function comparisonAsMarkdown(comparison: Comparison): string {
  const subject = comparison.kind === "specs" ? "Specs" : "Typing conformance";
  const rules = ruleRows(comparison).map(([rule, ...counts]) => [code(rule), ...counts]);
  const blocks = [
    `### ${subject}: ${verdict(comparison).toLowerCase()}`,
    markdownTable(figureRows(comparison)),
    ...(rules.length > 0
      ? [markdownTable([RULE_HEADER, ...rules.slice(0, MAX_MARKDOWN_ITEMS)])]
      : []),
    ...omitted(rules.length),
    ...sections(comparison).flatMap(([title, items]) => [
      `<details${title === "Broken" ? " open" : ""}><summary>${title} (${items.length})</summary>`,
      items
        .slice(0, MAX_MARKDOWN_ITEMS)
        .map((item) => `- ${code(item)}`)
        .join("\n"),
      ...omitted(items.length),
      "</details>",
    ]),
  ];
  return `${blocks.join("\n\n")}\n`;
}
