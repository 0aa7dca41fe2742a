import { writeFileSync } from "node:fs";
import type { CheckFlags } from "./flags.js";

const LEVELS = ["off", "error", "warn", "info", "debug", "trace"] as const;
export type Log = (level: Exclude<(typeof LEVELS)[number], "off">, message: string) => void;

/** Shorter runs are over before progress could be read. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;
const PROFILE_FILE = "mdtest.cpuprofile";

/** Logs to stderr. `TY_LOG` (`debug`, or `ty=debug`) beats `-v` and `-q`. */
export function createLog({ verbose = 0, quiet = 0 }: CheckFlags): Log {
  const words = process.env.TY_LOG?.toLowerCase().split(/\W+/) ?? [];
  const named = LEVELS.findLastIndex((level) => words.includes(level));
  const limit = named >= 0 ? named : LEVELS.indexOf("warn") + verbose - quiet;
  return (level, message) => {
    if (LEVELS.indexOf(level) <= limit) process.stderr.write(`${level.toUpperCase()} ${message}\n`);
  };
}

/** A count of checked files on the terminal's last line. */
export class Progress {
  private done = 0;
  private isShown = false;
  private nextDraw = performance.now() + PROGRESS_DELAY_MS;

  constructor(private readonly total: number) {}

  advance(): void {
    this.done++;
    if (performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + PROGRESS_INTERVAL_MS;
    this.isShown = true;
    process.stderr.write(`\rChecking ${this.done}/${this.total} files`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
  }
}

/** Runs `work` under V8's profiler, and writes a file that flame-graph viewers open. */
export async function profiled<T>(work: () => Promise<T>): Promise<T> {
  const { Session } = await import("node:inspector/promises");
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.start");
  const result = await work();
  const { profile } = await session.post("Profiler.stop");
  writeFileSync(PROFILE_FILE, JSON.stringify(profile));
  process.stderr.write(`Wrote a profile to ${PROFILE_FILE}\n`);
  return result;
}
