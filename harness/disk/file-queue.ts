const NEXT_FILE = 0;
const STARTED_WORKERS = 1;
const FIRST_THREAD = 2;
const IDLE = -1;

/** What a worker needs to join a queue. */
export interface SharedQueue {
  readonly files: readonly string[];
  readonly cells: Int32Array;
}

/** The files left to check. They are in shared memory, so no thread waits for a busy one's message. */
export class FileQueue {
  constructor(readonly shared: SharedQueue) {}

  static of(files: readonly string[], threads: number): FileQueue {
    const bytes = (FIRST_THREAD + threads) * Int32Array.BYTES_PER_ELEMENT;
    const cells = new Int32Array(new SharedArrayBuffer(bytes)).fill(IDLE, FIRST_THREAD);
    return new FileQueue({ files, cells });
  }

  get isEmpty(): boolean {
    return Atomics.load(this.shared.cells, NEXT_FILE) >= this.shared.files.length;
  }

  get startedWorkers(): number {
    return Atomics.load(this.shared.cells, STARTED_WORKERS);
  }

  noteWorkerStarted(): void {
    Atomics.add(this.shared.cells, STARTED_WORKERS, 1);
  }

  take(thread: number): string | undefined {
    const { files, cells } = this.shared;
    const at = Atomics.add(cells, NEXT_FILE, 1);
    Atomics.store(cells, FIRST_THREAD + thread, at);
    return files[at];
  }

  /** Marks the thread as idle, and gives the file that it had taken, if any. */
  release(thread: number): string | undefined {
    const { files, cells } = this.shared;
    return files[Atomics.exchange(cells, FIRST_THREAD + thread, IDLE)];
  }
}
