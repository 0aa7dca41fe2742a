import { parentPort, workerData } from "node:worker_threads";
import { type CheckJob, internalError, ProjectChecker } from "./project-checker.js";

const job = workerData as CheckJob;
const checker = new ProjectChecker(job);

parentPort?.on("message", (path: string) => {
  try {
    parentPort?.postMessage(checker.check(path));
  } catch (error) {
    parentPort?.postMessage([internalError(path, error, job)]);
  }
});
