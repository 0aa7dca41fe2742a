import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The nearest `snapshots/` above a spec within its repository, or else one in `fallback`. */
export function findSnapshotFolder(specPath: string, fallback: string): string {
  for (let folder = dirname(resolve(specPath)); ; folder = dirname(folder)) {
    const candidate = join(folder, "snapshots");
    if (statSync(candidate, { throwIfNoEntry: false })?.isDirectory()) return candidate;
    if (existsSync(join(folder, ".git")) || folder === dirname(folder)) return resolve(fallback, "snapshots");
  }
}
