import { RULE_TABLE } from "../../checker/diagnostics/rule-table.js";
import type { RuleName } from "../../checker/diagnostics/rules.js";
import { type Example, EXAMPLES } from "./examples.js";

const INTRODUCTION = `# Rules

Set a rule to \`ignore\`, \`warn\` or \`error\` in a \`[rules]\` table. This page is also a spec, which runs
with every rule on:

\`\`\`toml
[environment]
python-version = "3.13"

[rules]
all = "error"
\`\`\`
`;

function fence(language: string, code: string): string {
  return `\`\`\`${language}\n${code.trim()}\n\`\`\`\n`;
}

function blocksOf(example: Example): string[] {
  if (typeof example === "string") return [fence("py", example)];
  return Object.entries(example).flatMap(([name, code]) => [
    `\`${name}\`:\n`,
    fence(name.endsWith(".pyi") ? "pyi" : "py", code),
  ]);
}

export function ruleReferencePage(): string {
  const sections = Object.entries(RULE_TABLE).flatMap(([name, [level, summary]]) => {
    const example = EXAMPLES[name as RuleName];
    return [
      `## \`${name}\`\n`,
      `${summary} Default level: \`${level}\`.\n`,
      ...(example ? blocksOf(example) : []),
    ];
  });
  return [INTRODUCTION, ...sections].join("\n");
}
