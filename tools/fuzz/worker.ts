import { parentPort, workerData } from "node:worker_threads";
import { Corpus, type Sample } from "./corpus.js";
import { shrink } from "./mutate.js";
import { inputFor, type TargetName, TARGETS } from "./targets.js";
import type { Batch, WorkerMessage } from "./watchdog.js";

const MAX_SHRINKING_SECONDS = 5;
/** Faults with the same innermost frames are taken to be of one kind. */
const KIND_FRAMES = 2;

const { target, roots, seed, from, to } = workerData as Batch;
const corpus = new Corpus(roots);
const seenKinds = new Set<string>();
Error.stackTraceLimit = 30;

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

function faultOf(name: TargetName, input: Sample): { kind: string; cause: string } | undefined {
  try {
    TARGETS[name].run(input);
    return undefined;
  } catch (error) {
    const cause = (error instanceof Error && error.stack) || String(error);
    // A stack overflows at any frame of its loop.
    const frames = cause.includes("call stack") ? [] : (cause.match(/^ +at .*/gm) ?? []);
    return { kind: [cause.split("\n", 1)[0], ...frames.slice(0, KIND_FRAMES)].join(), cause };
  }
}

function smallest(input: Sample, index: number, kind: string): Sample {
  const start = process.cpuUsage();
  const text = shrink(input.text, (text) => {
    if (process.cpuUsage(start).user > MAX_SHRINKING_SECONDS * 1e6) return false;
    send({ kind: "started", index, input: { ...input, text } });
    return faultOf(target, { ...input, text })?.kind === kind;
  });
  return { ...input, text };
}

for (let index = from; index < to; index++) {
  const input = inputFor(target, corpus, seed, index);
  send({ kind: "started", index, input });
  const fault = faultOf(target, input);
  if (!fault) continue;
  const shown = seenKinds.has(fault.kind) ? input : smallest(input, index, fault.kind);
  seenKinds.add(fault.kind);
  send({ kind: "failed", failure: { index, input: shown, cause: fault.cause } });
}
