import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { describeSystemError } from "../disk/disk-file-system.js";

/** A spec to run. */
export interface Target {
  readonly path: string;
  /** The folder that was named, or the folder of the file that was. */
  readonly root: string;
  /** The arguments that led to it. */
  readonly namedBy: readonly string[];
  /** Only the sections that hold these lines; all if undefined. */
  readonly lines?: readonly number[] | undefined;
}

const SKIPPED_FOLDERS = /^(\.|node_modules$|__pycache__$|site-packages$)/;

export function isSpecName(name: string): boolean {
  return /\.(md|markdown)$/i.test(name);
}

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDERS.test(name);
}

/** The specs that `PATH` and `PATH:LINE` arguments name, sorted, and each once. */
export function findSpecs(paths: readonly string[], cwd: string): Target[] {
  const targets = new Map<string, Target>();
  for (const target of paths.flatMap((path) => targetsOf(path, cwd))) {
    const earlier = targets.get(target.path);
    const lines = earlier && earlier.lines && target.lines && [...earlier.lines, ...target.lines];
    targets.set(
      target.path,
      earlier ? { ...earlier, lines, namedBy: [...earlier.namedBy, ...target.namedBy] } : target,
    );
  }
  return [...targets.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

function targetsOf(argument: string, cwd: string): Target[] {
  const place = existsSync(resolve(cwd, argument)) ? null : /^(.+?):(\d+)(?::\d+)?$/.exec(argument);
  const path = resolve(cwd, place?.[1] ?? argument);
  try {
    if (!statSync(path).isDirectory()) {
      return [
        {
          path,
          root: dirname(path),
          namedBy: [argument],
          lines: place ? [Number(place[2])] : undefined,
        },
      ];
    }
    if (!place)
      return specsBelow(path).map((spec) => ({ path: spec, root: path, namedBy: [argument] }));
  } catch (error) {
    const culprit = (error as NodeJS.ErrnoException).path;
    const shown = culprit === undefined || culprit === path ? (place?.[1] ?? argument) : culprit;
    throw new Error(`Cannot read ${shown}: ${describeSystemError(error)}`, { cause: error });
  }
  throw new Error(`${place[1]} is a folder, so it has no line ${place[2]}.`);
}

/** Links to folders are not followed, since they can form a loop. */
export function specsBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : specsBelow(path);
    return isSpecName(entry.name) && !entry.name.startsWith(".") ? [path] : [];
  });
}
