import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

/** The folder that holds `ty/mdtest` and `typing/conformance`. */
export const SUITES = resolve(
  process.env.MDTEST_SUITES ?? join(import.meta.dirname, "../../../shared/suites"),
);
export const TY_SUITE = join(SUITES, "ty/mdtest");
export const TYPING_SUITE = join(SUITES, "typing/conformance");

export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/**
 * For `describe.skipIf(lacks("the ty suite", existsSync(TY_SUITE)))`. Says what is skipped, and
 * fails instead under `MDTEST_REQUIRE_ALL=1`, so that CI cannot pass by skipping.
 */
export function lacks(what: string, present: unknown): boolean {
  if (present) return false;
  if (process.env.MDTEST_REQUIRE_ALL === "1") throw new Error(`Missing: ${what}`);
  console.warn(`Skipping the tests that need ${what}.`);
  return true;
}
