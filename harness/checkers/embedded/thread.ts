import { Worker } from "node:worker_threads";
import type { CheckOutcome, CheckRequest } from "../checker.js";

/** Inference recurses along chains of definitions, far deeper than the main thread's stack allows. */
const RESOURCE_LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 96 };
/** `setTimeout` fires at once on a longer delay. */
export const MAX_DELAY_MS = 2 ** 31 - 1;

export interface Job {
  readonly request: CheckRequest;
  finish(outcome: CheckOutcome): void;
}

/** A worker that checks jobs in order. It is replaced when one kills it or runs out of time. */
export class CheckerThread {
  /** Sent and not yet answered. The first is the one at work. */
  private jobs: Job[] = [];
  private worker: Worker | undefined;
  private isReady = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: string,
    public timeoutSeconds: number,
  ) {}

  get load(): number {
    return this.jobs.length;
  }

  start(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(this.script, { resourceLimits: RESOURCE_LIMITS, execArgv: [] });
    const ifCurrent =
      <T>(handle: (value: T) => void) =>
      (value: T): void => {
        if (this.worker === worker) handle(value);
      };
    worker.on(
      "message",
      ifCurrent((message: CheckOutcome | "ready") => this.receive(message)),
    );
    // An error can overtake earlier answers. They have all arrived by the exit.
    let death: string | undefined;
    worker.on("error", (error: Error) => (death = `The checker's thread died: ${error.message}`));
    worker.on(
      "exit",
      ifCurrent((code: number) =>
        this.abandon(death ?? `The checker's thread exited with code ${code}.`),
      ),
    );
    worker.unref();
    this.isReady = false;
    return (this.worker = worker);
  }

  send(job: Job): void {
    this.start().postMessage(job.request);
    if (this.jobs.push(job) === 1) this.restartClock();
  }

  stop(): void {
    clearTimeout(this.timer);
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private receive(message: CheckOutcome | "ready"): void {
    this.isReady = true;
    const job = message === "ready" ? undefined : this.jobs.shift();
    this.restartClock();
    if (message !== "ready") job?.finish(message);
  }

  /** An idle worker does not keep the process alive. */
  private restartClock(): void {
    clearTimeout(this.timer);
    const [job] = this.jobs;
    if (!job) return this.worker?.unref();
    this.worker?.ref();
    if (!this.isReady) return;
    const expire = (): void => {
      if (this.jobs[0] === job)
        this.abandon(`The checker ran past the time limit of ${this.timeoutSeconds} s.`);
    };
    // If this thread was busy, the answer may be waiting: let messages in first.
    this.timer = setTimeout(
      () => setImmediate(expire),
      Math.min(this.timeoutSeconds * 1000, MAX_DELAY_MS),
    );
  }

  private abandon(message: string): void {
    const [culprit, ...waiting] = this.jobs;
    this.stop();
    this.jobs = [];
    for (const job of waiting) this.send(job);
    culprit?.finish({ status: "crashed", message });
  }
}
