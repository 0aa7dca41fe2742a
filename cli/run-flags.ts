import { colorsFor } from "../harness/report/colors.js";
import type { Reporter } from "../harness/report/format.js";
import type { PrettyOptions } from "../harness/report/pretty.js";
import type { Breakdown } from "../harness/report/tables.js";
import type { RunOptions } from "../harness/run/runner.js";
import type { TrackingOptions } from "./report-tracking.js";

export interface RunFlags
  extends TrackingOptions, Omit<RunOptions, "paths" | "cwd" | "checkers" | "timeoutSeconds"> {
  readonly checker?: readonly string[];
  readonly timeout?: number;
  readonly venv?: string;
  readonly reporter: Reporter;
  readonly summary?: Breakdown;
  readonly update?: boolean | undefined;
  readonly updateAssertions?: boolean;
  readonly deleteUnreferenced?: boolean;
  readonly watch?: boolean;
}

export function runOptions(paths: readonly string[], flags: RunFlags): RunOptions {
  return { ...flags, paths, checkers: flags.checker, timeoutSeconds: flags.timeout };
}

export function prettyOptions(flags: RunFlags, milliseconds: number): PrettyOptions {
  const { checker = [], library = [], venv, timeout } = flags;
  const rerunFlags = [
    ...(checker.length === 1 ? ["--checker", checker[0]] : []),
    ...library.flatMap((folder) => ["--library", folder]),
    ...(venv === undefined ? [] : ["--venv", venv]),
    ...(timeout === undefined ? [] : ["--timeout", String(timeout)]),
    ...(flags.external ? ["--external"] : []),
    ...(flags.snapshots === false ? ["--no-snapshots"] : []),
  ];
  return { colors: colorsFor(process.stdout), rerunFlags, breakdown: flags.summary, milliseconds };
}
