import { FileQueue, type SharedQueue } from "./file-queue.js";
import { threadCount } from "./thread-count.js";
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { compareFormatted, type FormattedDiagnostic } from "../../checker/index.js";
import { workerPath } from "./package-files.js";
import { type CheckJob, internalError, ProjectChecker } from "./project-checker.js";

/** Inference recurses along chains of definitions, far deeper than the main thread's stack allows. */
const WORKER_STACK_MB = 256;

export interface CheckFilesOptions {
  readonly maxThreads?: number | undefined;
  /** Checks this thread's share of the files. */
  readonly checker?: ProjectChecker;
  onFileChecked?(path: string): void;
  /** Every thread has loaded its compiled code, which V8 would refuse once a flag has changed. */
  onThreadsStarted?(): void;
}

export interface WorkerTask {
  readonly job: CheckJob;
  readonly shared: SharedQueue;
  readonly thread: number;
}

export interface FileResult {
  readonly path: string;
  readonly diagnostics: FormattedDiagnostic[];
}

type Finish = (result: FileResult) => void;

/** The sorted diagnostics of `files`. A fault in the checker costs the one file that it happens in. */
export async function checkFiles(
  job: CheckJob,
  files: readonly string[],
  options: CheckFilesOptions = {},
): Promise<FormattedDiagnostic[]> {
  const results: FormattedDiagnostic[][] = [];
  const finish: Finish = ({ path, diagnostics }) => {
    results.push(diagnostics);
    options.onFileChecked?.(path);
  };
  const sizes = new Map(files.map((path) => [path, sizeOf(path)]));
  const bytes = [...sizes.values()].reduce((sum, size) => sum + size, 0);
  const wanted = threadCount(bytes, availableParallelism(), options.maxThreads);
  const threads = Math.min(wanted, Math.max(files.length, 1));
  // With the large files first, the threads finish together.
  const ordered = threads > 1 ? files.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!) : files;
  const queue = FileQueue.of(ordered, threads);
  const workers = Array.from({ length: threads - 1 }, (_, at) =>
    drainInWorker(job, queue, at + 1, finish),
  );
  await Promise.all([...workers, drainHere(job, queue, workers.length, options, finish)]);
  return results.flat().sort(compareFormatted);
}

async function drainHere(
  job: CheckJob,
  queue: FileQueue,
  workers: number,
  { checker = new ProjectChecker(job), onThreadsStarted }: CheckFilesOptions,
  finish: Finish,
): Promise<void> {
  for (let path = queue.take(0); path !== undefined; path = queue.take(0)) {
    if (queue.startedWorkers >= workers) {
      onThreadsStarted?.();
      onThreadsStarted = undefined;
    }
    try {
      finish({ path, diagnostics: checker.check(path) });
    } catch (error) {
      if (error instanceof RangeError) {
        // This project needs a deeper stack than this thread has.
        await drainInWorker(job, FileQueue.of([path], 1), 0, finish);
        return drainInWorker(job, queue, 0, finish);
      }
      finish({ path, diagnostics: [internalError(path, error, job)] });
    }
    // Lets the workers' results in.
    if (workers > 0) await setImmediate();
  }
}

/** A worker that dies, as it does when it runs out of memory, costs its file and is replaced. */
async function drainInWorker(
  job: CheckJob,
  queue: FileQueue,
  thread: number,
  finish: Finish,
): Promise<void> {
  while (!queue.isEmpty) {
    queue.release(thread);
    const error = await runWorker({ job, shared: queue.shared, thread }, finish);
    if (!error) return;
    // One that could not even start costs the next file, so that the run comes to an end.
    const path = queue.release(thread) ?? queue.take(thread);
    if (path !== undefined) finish({ path, diagnostics: [internalError(path, error, job)] });
  }
}

/** Resolves when the worker has ended, with the error that ended it, if any. */
function runWorker(task: WorkerTask, finish: Finish): Promise<Error | undefined> {
  return new Promise((resolve) => {
    let failure: Error | undefined;
    new Worker(workerPath("check"), {
      workerData: task,
      resourceLimits: { stackSizeMb: WORKER_STACK_MB },
    })
      .on("message", finish)
      .on("error", (error: Error) => (failure = error))
      .on("exit", () => resolve(failure));
  });
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    // The check of this file reports the cause.
    return 0;
  }
}
