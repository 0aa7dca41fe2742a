import { createHash } from "node:crypto";

/** Choices that depend on a key alone, so that any input can be made again by its number. */
export class Random {
  private draws = 0;

  constructor(private readonly key: string) {}

  below(limit: number): number {
    const digest = createHash("sha256").update(`${this.key}/${this.draws++}`).digest();
    return digest.readUInt32LE() % Math.max(limit, 1);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  shuffle<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}
