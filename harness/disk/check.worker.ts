import { parentPort, workerData } from "node:worker_threads";
import type { FormattedDiagnostic } from "../../checker/index.js";
import type { FileResult, WorkerTask } from "./check-files.js";
import { FileQueue } from "./file-queue.js";
import { internalError, ProjectChecker } from "./project-checker.js";

const { job, shared, thread } = workerData as WorkerTask;
const queue = new FileQueue(shared);
queue.noteWorkerStarted();
let checker: ProjectChecker | undefined;

function check(path: string): FormattedDiagnostic[] {
  try {
    return (checker ??= new ProjectChecker(job)).check(path);
  } catch (error) {
    return [internalError(path, error, job)];
  }
}

for (let path = queue.take(thread); path !== undefined; path = queue.take(thread))
  parentPort?.postMessage({ path, diagnostics: check(path) } satisfies FileResult);
