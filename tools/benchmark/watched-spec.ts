import { type ChildProcess, spawn } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { MDTEST } from "./runs.js";

/** A spec that `mdtest --watch` is running, in a folder of its own. */
export class WatchedSpec {
  readonly child: ChildProcess;
  private readonly statuses: AsyncIterator<string>;

  constructor(
    private readonly path: string,
    text: string,
    flags: readonly string[] = [],
    env: NodeJS.ProcessEnv = {},
  ) {
    this.save(text);
    const [node, script] = MDTEST;
    this.child = spawn(node, [script, "--watch", ...flags], {
      cwd: dirname(path),
      env: { ...process.env, ...env },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const input = this.child.stderr as Readable;
    this.statuses = createInterface({ input })[Symbol.asyncIterator]();
  }

  save(text: string): void {
    const draft = join(dirname(this.path), ".draft");
    writeFileSync(draft, text);
    renameSync(draft, this.path);
  }

  /** Waits for the end of the next run. */
  async expectStatus(start: string): Promise<void> {
    const status = String((await this.statuses.next()).value);
    if (!status.startsWith(start))
      throw new Error(`Expected "${start}…", but the watch said: ${status}`);
  }
}
