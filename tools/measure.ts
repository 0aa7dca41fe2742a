import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Measurement {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly peakMebibytes: number;
  readonly exitCode: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Node cannot read a child's resource usage, so Python starts the program and waits for it. */
const WAITER = `
import json, os, sys, time
report, *command = sys.argv[1:]
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
with open(report, "w") as file:
    json.dump({
        "wallSeconds": time.perf_counter() - start,
        "cpuSeconds": usage.ru_utime + usage.ru_stime,
        "peakMebibytes": usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        "exitCode": os.waitstatus_to_exitcode(status),
    }, file)
`;

const MAX_OUTPUT_BYTES = 1 << 30;

/** Runs a program as a whole process, and measures it. */
export function measure(command: readonly string[], cwd: string): Measurement {
  const folder = mkdtempSync(join(tmpdir(), "mdtest-measure-"));
  const report = join(folder, "usage.json");
  try {
    const { status, stdout, stderr, error } = spawnSync(
      "python3",
      ["-I", "-c", WAITER, report, ...command],
      {
        cwd,
        encoding: "utf8",
        maxBuffer: MAX_OUTPUT_BYTES,
      },
    );
    if (status !== 0)
      throw new Error(
        `Could not run ${command[0]}: ${error?.message ?? stderr.trim().split("\n").at(-1)}`,
      );
    return {
      ...(JSON.parse(readFileSync(report, "utf8")) as Omit<Measurement, "stdout" | "stderr">),
      stdout,
      stderr,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
