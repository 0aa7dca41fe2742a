import { readFileSync, statSync } from "node:fs";
import { relative, sep } from "node:path";
import { describeSystemError } from "../disk/disk-file-system.js";
import { findSnapshotFolder } from "../snapshots/folder.js";
import { decodeText } from "../spec/encoding.js";
import type { Configuration } from "../spec/environment.js";
import { type Spec, SpecError } from "../spec/model.js";
import { parseSpec } from "../spec/parse-spec.js";
import type { Target } from "./find-specs.js";
import type { SpecProblem } from "./results.js";

const MAX_SPEC_BYTES = 10 * 1024 * 1024;

/** A spec on disk. Its `path` is absolute. */
export interface SpecFile extends Spec {
  /** Relative to the working directory. */
  readonly file: string;
  /** As they were read, to tell whether the file has changed since. */
  readonly bytes: Buffer;
  snapshotFolder(): string;
}

export interface LoadOptions {
  readonly cwd: string;
  readonly base?: Configuration | undefined;
  readonly snapshotFolder?: string | undefined;
}

export function shownPath(cwd: string, path: string): string {
  return relative(cwd, path).replaceAll(sep, "/") || ".";
}

export function loadSpec(target: Target, options: LoadOptions): SpecFile | SpecProblem {
  try {
    return specFromBytes(target, readSpecBytes(target.path), options);
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    return { file: shownPath(options.cwd, target.path), line: error.line, message: error.message };
  }
}

export function specFromBytes(
  { path, root }: Target,
  bytes: Buffer,
  options: LoadOptions,
): SpecFile {
  let folder = options.snapshotFolder;
  return {
    ...parseSpec(path, decodeText(bytes).text, options.base),
    file: shownPath(options.cwd, path),
    bytes,
    snapshotFolder: () => (folder ??= findSnapshotFolder(path, root)),
  };
}

function readSpecBytes(path: string): Buffer {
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
