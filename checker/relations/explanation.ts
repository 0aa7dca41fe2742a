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

/** Later positions are given by number. */
export const ORDINALS = ["first", "second", "third"];
