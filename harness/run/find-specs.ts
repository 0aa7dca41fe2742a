import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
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

/** What `PATH`, `PATH:LINE` or `PATH:LINE:COLUMN` means. A file may have such a name itself. */
export function placeOf(argument: string, cwd: string): { path: string; line?: number } {
  const path = resolve(cwd, argument);
  const place = existsSync(path) ? null : /^(.+?):(\d+)(?::\d+)?$/.exec(argument);
  return place
    ? { path: spelledAsOnDisk(resolve(cwd, place[1])), line: Number(place[2]) }
    : { path: spelledAsOnDisk(path) };
}

/** Some disks ignore case, but a spec's name is a part of its tests' names. Links stay links. */
function spelledAsOnDisk(path: string): string {
  let real: string;
  try {
    real = realpathSync.native(path);
  } catch {
    // Whoever reads the path reports the cause.
    return path;
  }
  const spellings = [real, join(dirname(path), basename(real))];
  return spellings.find((spelling) => spelling.toLowerCase() === path.toLowerCase()) ?? path;
}

function targetsOf(argument: string, cwd: string): Target[] {
  const { path, line } = placeOf(argument, cwd);
  const namedBy = [argument];
  try {
    if (!statSync(path).isDirectory()) {
      return [
        { path, root: dirname(path), namedBy, lines: line === undefined ? undefined : [line] },
      ];
    }
    if (line === undefined)
      return specsBelow(path).map((spec) => ({ path: spec, root: path, namedBy }));
  } catch (error) {
    const culprit = (error as NodeJS.ErrnoException).path ?? path;
    throw new Error(
      `Cannot read ${culprit === path ? argument : culprit}: ${describeSystemError(error)}.`,
      { cause: error },
    );
  }
  throw new Error(`${argument} names a line of a folder.`);
}

/** Links to folders are not followed, since they can form a loop. */
export function specsBelow(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : specsBelow(path);
    return isSpecName(entry.name) && !entry.name.startsWith(".") ? [path] : [];
  });
}
