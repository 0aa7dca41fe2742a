import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { distPath } from "../../harness/disk/package-files.js";
import { STUB_PACK_NAME } from "../../harness/disk/stub-pack.js";
import type { Sample } from "./corpus.js";
import type { TargetName } from "./targets.js";

/** The inputs `from` up to `to` of one target. */
export interface Batch {
  readonly target: TargetName;
  readonly roots: readonly string[];
  readonly seed: number;
  readonly from: number;
  readonly to: number;
}

export interface Failure {
  readonly index: number;
  readonly input: Sample;
  readonly cause: string;
}

export type WorkerMessage =
  | { readonly kind: "started"; readonly index: number; readonly input: Sample }
  | { readonly kind: "failed"; readonly failure: Failure };

const WORKER_LIMITS = { stackSizeMb: 16, maxOldGenerationSizeMb: 2048 };
const WATCH_INTERVAL_MS = 200;

/** Bundles the worker and its stubs into `folder`, so that builds during a long run do not touch it. */
export async function buildWorker(folder: string): Promise<string> {
  const outfile = join(folder, "worker.mjs");
  await build({
    entryPoints: [join(import.meta.dirname, "worker.ts")],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
  });
  copyFileSync(distPath(STUB_PACK_NAME), join(folder, STUB_PACK_NAME));
  return outfile;
}

/** Runs every input of the batch. One that hangs or kills its worker fails, and a new worker goes on. */
export async function runBatch(
  script: string,
  batch: Batch,
  limitSeconds: number,
  onFailure: (failure: Failure) => void,
): Promise<void> {
  for (let { from } = batch; from < batch.to;) {
    const fatal = await runWorker(script, { ...batch, from }, limitSeconds, onFailure);
    if (!fatal) return;
    onFailure(fatal);
    from = fatal.index + 1;
  }
}

/** The limit is in processor time, so that a busy machine does not look like a hang. */
async function runWorker(
  script: string,
  batch: Batch,
  limitSeconds: number,
  onFailure: (failure: Failure) => void,
): Promise<Failure | undefined> {
  const worker = new Worker(script, { workerData: batch, resourceLimits: WORKER_LIMITS });
  let current: Omit<Failure, "cause"> | undefined;
  let since = process.cpuUsage();
  let watchdog: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      worker.on("message", (message: WorkerMessage) => {
        if (message.kind === "failed") return onFailure(message.failure);
        current = message;
        since = process.cpuUsage();
      });
      worker.on("error", (error) =>
        current ? resolve({ ...current, cause: String(error) }) : reject(error),
      );
      worker.on("exit", () => resolve(undefined));
      watchdog = setInterval(() => {
        if (current && process.cpuUsage(since).user > limitSeconds * 1e6) {
          resolve({ ...current, cause: `No result after ${limitSeconds} s` });
        }
      }, WATCH_INTERVAL_MS);
    });
  } finally {
    clearInterval(watchdog);
    await worker.terminate();
  }
}
