import type { Diagnostic } from "../diagnostics/diagnostic.js";

/** One line of the tree that tells why two types are not related. */
export interface Reason {
  readonly text: string;
  readonly causes: readonly Reason[];
  readonly helps: readonly string[];
  /** The target's parameter that would match if it were positional-only. */
  readonly needlessKeyword?: string | undefined;
}

/** Collects reasons from the inside out: each new one takes the last as its cause. */
export class Explanation {
  private latest: Reason | undefined = undefined;

  add(text: string, helps: readonly string[] = [], needlessKeyword?: string): void {
    this.latest = { text, causes: this.latest ? [this.latest] : [], helps, needlessKeyword };
  }

  set(reason: Reason | undefined): void {
    this.latest = reason;
  }

  take(): Reason | undefined {
    const { latest } = this;
    this.latest = undefined;
    return latest;
  }
}

export function reason(text: string, causes: readonly Reason[] = []): Reason {
  return { text, causes, helps: [] };
}

/** Draws the tree as `info:` lines, followed by its `help:` lines. */
export function attachReason(diagnostic: Diagnostic, root: Reason): void {
  const helps = new Set<string>();
  const draw = (node: Reason, branch: string, indent: string): void => {
    diagnostic.info(branch + node.text);
    for (const help of node.helps) helps.add(help);
    node.causes.forEach((cause, at) => {
      const isLast = at === node.causes.length - 1;
      draw(cause, indent + (isLast ? "└── " : "├── "), indent + (isLast ? "    " : "│   "));
    });
  };
  draw(root, "", "");
  for (const help of helps) diagnostic.help(help);
}

const ORDINAL_WORDS = ["first", "second", "third"];

/** `first` for the index 0. */
export function ordinal(index: number): string {
  const number = index + 1;
  const isTeen = Math.floor(number / 10) % 10 === 1;
  const suffix = (isTeen ? undefined : ["th", "st", "nd", "rd"][number % 10]) ?? "th";
  return ORDINAL_WORDS[index] ?? `${number}${suffix}`;
}
