import type { Checker, CheckerOptions } from "../checker.js";
import { ExternalChecker } from "./external-checker.js";
import { mypy, zuban } from "./mypy.js";
import { pyrefly } from "./pyrefly.js";
import { pyright } from "./pyright.js";
import { ty } from "./ty.js";

const ADAPTERS = [ty, pyright, mypy, pyrefly, zuban];

export const EXTERNAL_CHECKER_NAMES: readonly string[] = ADAPTERS.map((adapter) => adapter.name);

export function createExternalChecker(name: string, options: CheckerOptions): Checker {
  const adapter = ADAPTERS.find((candidate) => candidate.name === name);
  if (!adapter) throw new Error(`There is no adapter for a checker named \`${name}\`.`);
  return new ExternalChecker(adapter, options);
}
