import { once } from "node:events";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { compareFormatted, type FormattedDiagnostic } from "../../checker/index.js";
import { workerPath } from "./package-files.js";
import { type CheckJob, internalError, ProjectChecker } from "./project-checker.js";

/** Each thread infers the standard library and shared imports anew, which this much source repays. */
const BYTES_PER_THREAD = 400_000;

/** Inference recurses along chains of definitions, far deeper than the main thread's stack allows. */
const WORKER_STACK_MB = 256;

export interface CheckFilesOptions {
  readonly maxThreads?: number | undefined;
  /** Used for a job too small for workers. */
  readonly checker?: ProjectChecker;
  onFileChecked?(path: string): void;
}

/** The sorted diagnostics of `files`. A fault in the checker costs the one file that it happens in. */
export async function checkFiles(
  job: CheckJob,
  files: readonly string[],
  options: CheckFilesOptions = {},
): Promise<FormattedDiagnostic[]> {
  const results: FormattedDiagnostic[][] = [];
  const finish = (path: string, diagnostics: FormattedDiagnostic[]): void => {
    results.push(diagnostics);
    options.onFileChecked?.(path);
  };
  const bytes = files.reduce((sum, path) => sum + sizeOf(path), 0);
  const threads = Math.min(
    Math.ceil(bytes / BYTES_PER_THREAD),
    options.maxThreads ?? availableParallelism(),
  );
  const queue =
    threads > 1
      ? [...files]
      : checkHere(options.checker ?? new ProjectChecker(job), files, finish, job);
  const workers = Math.min(Math.max(threads, 1), queue.length);
  await Promise.all(Array.from({ length: workers }, () => drainInWorker(job, queue, finish)));
  return results.flat().sort(compareFormatted);
}

type Finish = (path: string, diagnostics: FormattedDiagnostic[]) => void;

/** Returns the files that need a deeper stack than this thread has. */
function checkHere(
  checker: ProjectChecker,
  files: readonly string[],
  finish: Finish,
  job: CheckJob,
): string[] {
  for (const [index, path] of files.entries()) {
    try {
      finish(path, checker.check(path));
    } catch (error) {
      if (error instanceof RangeError) return files.slice(index);
      finish(path, [internalError(path, error, job)]);
    }
  }
  return [];
}

async function drainInWorker(job: CheckJob, queue: string[], finish: Finish): Promise<void> {
  let worker: Worker | undefined;
  for (let path = queue.shift(); path !== undefined; path = queue.shift()) {
    worker ??= new Worker(workerPath("check"), {
      workerData: job,
      resourceLimits: { stackSizeMb: WORKER_STACK_MB },
    });
    worker.postMessage(path);
    try {
      const [diagnostics] = (await once(worker, "message")) as [FormattedDiagnostic[]];
      finish(path, diagnostics);
    } catch (error) {
      // The worker died, as it does when it runs out of memory.
      finish(path, [internalError(path, error, job)]);
      worker = undefined;
    }
  }
  await worker?.terminate();
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // The check of this file reports the cause.
    return 0;
  }
}
