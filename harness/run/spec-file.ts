import { readFileSync, statSync } from "node:fs";
import { describeSystemError } from "../disk/disk-file-system.js";
import { type Spec, SpecError } from "../spec/model.js";

const MAX_SPEC_BYTES = 10_000_000;

/** A spec on disk. Its `path` is absolute. */
export interface SpecFile extends Spec {
  /** Relative to the working directory. */
  readonly file: string;
  /** The folder that was run. */
  readonly root: string;
  /** As they were read, to tell whether the file has changed since. */
  readonly bytes: Uint8Array;
  /** The checkers that its assertions may name. */
  readonly checkerNames: readonly string[];
  readonly projectRoot: string | undefined;
  readonly libraryPaths: readonly string[];
  snapshotFolder(): string;
}

export function readSpecBytes(path: string): Uint8Array {
  let problem = "The spec is larger than 10 MB. Split it.";
  try {
    const stats = statSync(path);
    if (!stats.isFile()) problem = "The spec is not a regular file.";
    else if (stats.size <= MAX_SPEC_BYTES) return readFileSync(path);
  } catch (error) {
    problem = `The spec cannot be read: ${describeSystemError(error)}`;
  }
  throw new SpecError(1, problem);
}
