import { join } from "node:path";
import { measure, type Measurement } from "../measure.js";

export const ROOT = join(import.meta.dirname, "../..");
export const MDTEST = [process.execPath, join(ROOT, "dist/mdtest.js")];
export const PYRIGHT = [process.execPath, join(ROOT, "node_modules/pyright/index.js")];

export interface Job {
  readonly command: readonly string[];
  readonly cwd: string;
}

export type Usage = Pick<Measurement, "wallSeconds" | "cpuSeconds" | "peakMebibytes">;

function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1];
}

function run({ command, cwd }: Job): Measurement {
  const result = measure(command, cwd);
  // Exit 1 only says that there were findings.
  if (result.exitCode !== 0 && result.exitCode !== 1) {
    throw new Error(`${command.join(" ")} exited with ${result.exitCode}\n${result.stderr}`);
  }
  return result;
}

/** The median usage of each job. The jobs take turns, so that drift in the machine hits all alike. */
export function interleave(jobs: readonly Job[], rounds: number): Usage[] {
  const samples = Array.from({ length: rounds }, () => jobs.map(run));
  return jobs.map((_, at) => {
    const of = (figure: keyof Usage): number => median(samples.map((round) => round[at][figure]));
    return {
      wallSeconds: of("wallSeconds"),
      cpuSeconds: of("cpuSeconds"),
      peakMebibytes: of("peakMebibytes"),
    };
  });
}
