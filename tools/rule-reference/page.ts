import { RULE_TABLE } from "../../checker/diagnostics/rule-table.js";
import { EXAMPLES } from "./examples.js";

export function ruleReferencePage(): string {
  const sections = Object.entries(RULE_TABLE).map(([name, [level, summary]]) => {
    const example = EXAMPLES[name];
    return `## \`${name}\`\n\n${summary} Default level: \`${level}\`.\n${example ? `\n\`\`\`py\n${example}\n\`\`\`\n` : ""}`;
  });
  return [
    "# Rules\n\nSet a rule to `ignore`, `warn` or `error` in a `[rules]` table. This page is also a spec.\n",
    ...sections,
  ].join("\n");
}
