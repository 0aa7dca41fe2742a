export type RuleName = string;
export type RuleLevel = "ignore" | "info" | "warn" | "error";
