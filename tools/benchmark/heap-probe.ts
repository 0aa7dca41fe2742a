/** Loaded into each thread of a measured process. A message asks for the heaps after a collection. */
import { BroadcastChannel, isMainThread } from "node:worker_threads";

export interface Heaps {
  readonly main: number;
  readonly worker: number;
  readonly resident: number;
}

function liveBytes(): number {
  (globalThis.gc as () => void)();
  return process.memoryUsage().heapUsed;
}

const channel = new BroadcastChannel("heap-probe");
if (isMainThread) {
  process.on("message", () => channel.postMessage("measure"));
  channel.onmessage = (event): void => {
    const worker = (event as { data: number }).data;
    const heaps: Heaps = { main: liveBytes(), worker, resident: process.memoryUsage.rss() };
    process.send?.(heaps);
  };
} else {
  channel.onmessage = (): void => channel.postMessage(liveBytes());
}
