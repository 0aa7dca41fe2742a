import type { SpecFile } from "../run/spec-file.js";
import type { SpecTest } from "../spec/model.js";

/** Replaces `count` lines of a spec, from `line` on. */
export interface LineEdit {
  readonly line: number;
  readonly count: number;
  readonly lines: readonly string[];
}

/** An expectation that can be brought in line with what the checker says. */
export type Change = {
  readonly spec: SpecFile;
  readonly test: SpecTest;
  /** Its place in the Markdown. */
  readonly line: number;
  /** What to show of it. */
  readonly before: string;
  readonly after: string;
} & (
  | { readonly kind: "assertion" | "inline"; readonly edit: LineEdit }
  | {
      readonly kind: "file";
      readonly path: string;
      readonly text: string;
      /** What the file held when it was compared; undefined if there was none. */
      readonly stored: string | undefined;
      /** The same snapshot under the test's former name. */
      readonly renamedFrom?: string | undefined;
    }
);

/** Changes, and messages about the expectations that cannot be changed. */
export interface Plan {
  readonly changes: Change[];
  readonly notes: string[];
}

export function noteAt({ file }: SpecFile, line: number, message: string): string {
  return `${file}:${line}: ${message}`;
}

/** What stands before each line of a fence that is in a list or a quote, or is indented. */
export function fencePrefix(spec: SpecFile, fenceLine: number): string {
  return (/^[^`~]*/.exec(spec.lines[fenceLine - 1])?.[0] ?? "").replace(/[^>\s]/g, " ");
}
