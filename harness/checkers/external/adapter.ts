import * as v from "valibot";
import type { CheckRequest, ReportedDiagnostic } from "../checker.js";
import { excerpt, exitError, type ProcessResult, ProgramError } from "./process.js";
import type { Sandbox } from "./sandbox.js";

/** What an adapter works with during one call of `check` or `checkDirectory`. */
export interface Session {
  /** The checker's program. */
  readonly program: string;
  readonly projectRoot: string;
  /** Runs the checker. The user's own arguments go between `options` and `files`. */
  run(cwd: string, options: readonly string[], files?: readonly string[]): Promise<ProcessResult>;
  /** Runs the checker with these arguments alone. */
  query(cwd: string, options: readonly string[]): Promise<ProcessResult>;
  /** Makes something once per session, in a folder that lasts as long. */
  shared<T>(key: string, make: (folder: string) => Promise<T>): Promise<T>;
}

/** How to drive one checker. Paths in its diagnostics are real and absolute. */
export interface Adapter {
  readonly name: string;
  /** The command that installs it. */
  readonly install: string;
  /** What its columns count. */
  readonly columnUnit: "character" | "utf-8" | "utf-16";
  /** How many tests of one environment a process can check without their affecting each other. */
  readonly batchSize: number;
  /** Why the request cannot be expressed, if it cannot. */
  unsupported(request: CheckRequest): string | undefined;
  /** `folder` is for configuration: no test can write there. */
  check(session: Session, folder: string, tests: readonly Sandbox[]): Promise<ReportedDiagnostic[]>;
  checkDirectory(
    session: Session,
    folder: string,
    directory: string,
    files: readonly string[],
  ): Promise<ReportedDiagnostic[]>;
  normalizeType?(text: string): string;
}

/** The version that the typing conformance suite is written for. */
export const DIRECTORY_PYTHON_VERSION = "3.12";

/** Thrown when only running the checker shows that it cannot express a test. */
export class Unsupported extends Error {}

export function garbled(name: string, output: string): ProgramError {
  return new ProgramError(`${name} printed something unexpected: ${excerpt(output) || "nothing"}`);
}

/** Checkers exit with 0 or 1 when they could check, and 1 means that they found something. */
export function parseJsonOutput<T>(
  name: string,
  result: ProcessResult,
  schema: v.GenericSchema<unknown, T[]>,
): T[] {
  if (result.exitCode > 1) throw exitError(name, result);
  let items: T[];
  try {
    items = v.parse(schema, JSON.parse(result.stdout));
  } catch {
    throw result.exitCode === 0 ? garbled(name, result.stdout) : exitError(name, result);
  }
  if (result.exitCode === 1 && items.length === 0) throw exitError(name, result);
  return items;
}

/** The first part of a request that only checkers with ty's configuration understand. */
export function needsTySettings(name: string, request: CheckRequest): string | undefined {
  const { environment, files } = request;
  const needs: [boolean, string][] = [
    [Object.keys(environment.rules).length > 0, "`[rules]`"],
    [Object.keys(environment.analysis).length > 0, "`[analysis]`"],
    [environment.typeshed !== undefined, "a custom `typeshed`"],
    [environment.python !== undefined, "a `python` environment made of the test's files"],
    [files.some((file) => file.checked && file.path.endsWith(".ipynb")), "notebooks"],
    [files.some((file) => /^\s*(from|import) ty_extensions\b/m.test(file.text)), "`ty_extensions`"],
  ];
  const lacking = needs.find(([needed]) => needed);
  return lacking && `${name} has no equivalent of ${lacking[1]}`;
}

/** TOML's strings and arrays are spelled as JSON's are. */
export function tomlEntries(entries: Readonly<Record<string, unknown>>): string {
  return Object.entries(entries)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)} = ${JSON.stringify(value)}\n`)
    .join("");
}
