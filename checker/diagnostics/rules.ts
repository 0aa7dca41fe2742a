import { closestMatch } from "../text/did-you-mean.js";
import { RULE_TABLE, type RuleLevel } from "./rule-table.js";

export type { RuleLevel };
export type RuleName = keyof typeof RULE_TABLE;

/** Configured levels by rule name. The key `all` stands for every rule that has no entry. */
export type RuleLevels = ReadonlyMap<string, RuleLevel>;

export interface Rule {
  readonly name: RuleName;
  readonly defaultLevel: RuleLevel;
  readonly summary: string;
}

export const RULE_NAMES = Object.keys(RULE_TABLE) as readonly RuleName[];

const OFF_IN_SPECS: readonly RuleName[] = [
  "missing-override-decorator",
  "experimental-syntax",
  "unsound-assignment",
  "unsound-return-statement",
  "unsound-yield",
];

export function isRuleName(name: string): name is RuleName {
  return Object.hasOwn(RULE_TABLE, name);
}

export function findRule(name: string): Rule | undefined {
  if (!isRuleName(name)) return undefined;
  const [defaultLevel, summary] = RULE_TABLE[name];
  return { name, defaultLevel, summary };
}

export function ruleLevel(rules: RuleLevels, name: RuleName): RuleLevel {
  return rules.get(name) ?? rules.get("all") ?? RULE_TABLE[name][0];
}

export function isRuleEnabled(rules: RuleLevels, name: RuleName): boolean {
  return ruleLevel(rules, name) !== "ignore";
}

/** The levels in a spec, where most opt-in rules are on, under the spec's own `[rules]` table. */
export function specRuleLevels(configured: RuleLevels = new Map()): Map<string, RuleLevel> {
  if (configured.has("all")) return new Map(configured);
  const levels = new Map<string, RuleLevel>();
  for (const name of RULE_NAMES) if (RULE_TABLE[name][0] === "ignore") levels.set(name, "info");
  for (const name of OFF_IN_SPECS) levels.set(name, "ignore");
  for (const [name, level] of configured) levels.set(name, level);
  return levels;
}

export function unknownRuleMessage(name: string): string {
  const unprefixed = name.replace(/^lint:/, "");
  const suggestion = isRuleName(unprefixed)
    ? unprefixed
    : (closestMatch(name, RULE_NAMES) ?? soleRuleStartingWith(name));
  return `Unknown rule \`${name}\`${suggestion ? `. Did you mean \`${suggestion}\`?` : ""}`;
}

function soleRuleStartingWith(prefix: string): RuleName | undefined {
  const matches = RULE_NAMES.filter((name) => name.startsWith(prefix));
  return matches.length === 1 ? matches[0] : undefined;
}
