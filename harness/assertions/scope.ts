import { parsePythonVersion } from "../../checker/index.js";
import type { Environment } from "../checkers/checker.js";
import { answersTo } from "../checkers/names.js";

/** One way to run a section. */
export interface Setting {
  readonly checker: string;
  readonly environment: Pick<Environment, "pythonVersion" | "pythonPlatform">;
}

export interface Condition {
  readonly subject: "python" | "platform";
  readonly operator: keyof typeof OPERATORS;
  readonly value: string;
}

/** The settings in which an assertion holds: `# mypy-error(python>=3.12): …`. */
export interface Scope {
  readonly checker: string | undefined;
  readonly conditions: readonly Condition[];
}

export const EVERYWHERE: Scope = { checker: undefined, conditions: [] };

const OPERATORS = {
  "==": (order: number) => order === 0,
  "!=": (order: number) => order !== 0,
  "<": (order: number) => order < 0,
  "<=": (order: number) => order <= 0,
  ">": (order: number) => order > 0,
  ">=": (order: number) => order >= 0,
};

const CONDITION = /^(?:(python)\s*(==|!=|<=?|>=?)\s*(3\.\d\d?)|(platform)\s*(==|!=)\s*(\w+))$/;

/** Undefined if a condition is malformed. */
export function parseConditions(text: string): Condition[] | undefined {
  const conditions: Condition[] = [];
  for (const part of text.split(",")) {
    const match = CONDITION.exec(part.trim());
    if (!match) return undefined;
    const [subject, operator, value] = match.slice(1).filter(Boolean);
    conditions.push({ subject, operator, value } as Condition);
  }
  return conditions;
}

export function holdsIn({ checker, conditions }: Scope, setting: Setting): boolean {
  if (checker !== undefined && !answersTo(setting.checker, checker)) return false;
  const { pythonVersion, pythonPlatform } = setting.environment;
  return conditions.every(({ subject, operator, value }) =>
    OPERATORS[operator](
      subject === "platform"
        ? Number(pythonPlatform !== value)
        : Number(parsePythonVersion(pythonVersion)) - Number(parsePythonVersion(value)),
    ),
  );
}
