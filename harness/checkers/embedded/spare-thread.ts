import { workerPath } from "../../disk/package-files.js";
import { CheckerThread } from "./thread.js";

let spare: CheckerThread | undefined;

function startThread(): CheckerThread {
  const thread = new CheckerThread(workerPath("spec"), Infinity);
  thread.start();
  return thread;
}

/** Lets a thread load while this one loads the harness. Unused, it does not keep the process alive. */
export function startSpareThread(): void {
  spare ??= startThread();
}

export function takeThread(timeoutSeconds: number): CheckerThread {
  const thread = spare ?? startThread();
  spare = undefined;
  thread.timeoutSeconds = timeoutSeconds;
  return thread;
}
