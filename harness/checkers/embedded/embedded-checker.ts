import { availableParallelism } from "node:os";
import { PACKAGE_VERSION } from "../../version.js";
import type {
  Checker,
  CheckerOptions,
  CheckOutcome,
  CheckRequest,
  OnOutcome,
  ReportedDiagnostic,
} from "../checker.js";
import { EMBEDDED } from "../names.js";
import { takeThread } from "./spare-thread.js";
import type { CheckerThread, Job } from "./thread.js";

/** Jobs sent ahead, so that a thread does not wait while this one judges or parses. */
const JOBS_IN_FLIGHT = 8;
/** A thread must first infer the standard library, which takes about as long as this many tests. */
const JOBS_PER_THREAD = 40;

/** Our own checker, on worker threads that stay warm until `close`. */
export class EmbeddedChecker implements Checker {
  readonly name = EMBEDDED;
  readonly rendersSnapshots = true;
  /** The threads, each with the environments whose standard library it has inferred. */
  private readonly threads = new Map<CheckerThread, Set<string>>();
  private readonly queues = new Map<string, Job[]>();

  constructor(private readonly options: Pick<CheckerOptions, "jobs" | "timeoutSeconds">) {}

  version(): Promise<string> {
    return Promise.resolve(PACKAGE_VERSION);
  }

  /** Starts the first thread, which then loads while the caller reads specs. */
  warmUp(): void {
    if (this.threads.size === 0) this.addThread();
  }

  check(requests: readonly CheckRequest[], onOutcome?: OnOutcome): Promise<CheckOutcome[]> {
    const outcomes = requests.map(async (request, index) => {
      const outcome = await new Promise<CheckOutcome>((finish) =>
        this.enqueue({ request, finish }),
      );
      this.dispatch();
      onOutcome?.(index, outcome);
      return outcome;
    });
    const waiting = [...this.queues.values()].reduce((sum, queue) => sum + queue.length, 0);
    const wanted = Math.min(
      this.options.jobs ?? availableParallelism(),
      Math.ceil(waiting / JOBS_PER_THREAD),
    );
    while (this.threads.size < wanted) this.addThread();
    this.dispatch();
    return Promise.all(outcomes);
  }

  async checkDirectory(directory: string, files: readonly string[]): Promise<ReportedDiagnostic[]> {
    return (await import("../../disk/check-directory.js")).checkDirectory(directory, files);
  }

  close(): void {
    for (const thread of this.threads.keys()) thread.stop();
    this.threads.clear();
  }

  private addThread(): void {
    this.threads.set(takeThread(this.options.timeoutSeconds), new Set());
  }

  private enqueue(job: Job): void {
    const { pythonVersion, pythonPlatform } = job.request.environment;
    const key = `${pythonVersion} ${pythonPlatform}`;
    const queue = this.queues.get(key);
    if (queue) queue.push(job);
    else this.queues.set(key, [job]);
  }

  private dispatch(): void {
    for (const [thread, warm] of this.threads) {
      while (thread.load < JOBS_IN_FLIGHT && this.queues.size > 0) {
        const key = this.chooseQueue(warm);
        const queue = this.queues.get(key) as Job[];
        thread.send(queue.shift() as Job);
        warm.add(key);
        if (queue.length === 0) this.queues.delete(key);
      }
    }
  }

  /** An environment that the thread knows; else the largest that no thread does; else the largest. */
  private chooseQueue(warm: ReadonlySet<string>): string {
    const keys = [...this.queues].sort(([, a], [, b]) => b.length - a.length).map(([key]) => key);
    const isUnclaimed = (key: string): boolean =>
      [...this.threads.values()].every((known) => !known.has(key));
    return keys.find((key) => warm.has(key)) ?? keys.find(isUnclaimed) ?? keys[0];
  }
}
