import { createInterface } from "node:readline/promises";

/** Single keys from the terminal, if stdin is one. */
export class Keyboard {
  readonly isPresent = process.stdin.isTTY === true;
  private readonly listener: (data: Buffer | string) => void;

  constructor(onKey: (key: string) => void) {
    this.listener = (data) => {
      const typed = String(data);
      if (!typed.startsWith("\x1b")) for (const key of typed) onKey(key);
    };
    this.listen();
  }

  /** Hands the terminal to `use` for a while. */
  async lend<T>(use: () => Promise<T>): Promise<T> {
    this.release();
    try {
      return await use();
    } finally {
      this.listen();
    }
  }

  /** A line of text; undefined if the user gives up with Ctrl-C or Ctrl-D. */
  ask(prompt: string): Promise<string | undefined> {
    return this.lend(() => {
      const reader = createInterface({ input: process.stdin, output: process.stderr });
      return reader
        .question(prompt)
        .catch(() => undefined)
        .finally(() => reader.close());
    });
  }

  release(): void {
    if (this.isPresent) process.stdin.off("data", this.listener).setRawMode(false).pause();
  }

  private listen(): void {
    if (this.isPresent) process.stdin.setRawMode(true).on("data", this.listener).resume().ref();
  }
}
