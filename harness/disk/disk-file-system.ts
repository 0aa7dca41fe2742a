import {
  type Dirent,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import type { EntryKind, FileSystem } from "../../checker/index.js";
import { decodeSource } from "./decode-source.js";

/** A path as the checker spells it: absolute, with `/` separators. */
export function checkerPath(...parts: string[]): string {
  return resolve(...parts).replaceAll(sep, "/");
}

/** The cause of a failed system call, without Node's code and path: "Permission denied". */
export function describeSystemError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return cause ? cause[0].toUpperCase() + cause.slice(1) : error.message;
}

/**
 * The real disk. Each folder is listed once, which makes look-ups cheap and case-sensitive
 * everywhere; make a new instance to see changes.
 */
export class DiskFileSystem implements FileSystem {
  /** `undefined` for a folder that cannot be listed. */
  private readonly listings = new Map<string, ReadonlyMap<string, Dirent> | undefined>();

  /** A file is read for its script metadata, and at once again to be checked. */
  private lastRead: { readonly path: string; readonly text: string } | undefined = undefined;

  kind(path: string): EntryKind | undefined {
    const parent = dirname(path);
    const listing = parent === path ? undefined : this.listingOf(parent);
    if (!listing) return kindOnDisk(path);
    const entry = listing.get(basename(path));
    return entry && (entry.isSymbolicLink() ? kindOnDisk(path) : kindOf(entry));
  }

  readText(path: string): string {
    if (this.lastRead?.path === path) return this.lastRead.text;
    try {
      // Reading a pipe would never end.
      if (this.kind(path) === undefined && statSync(path).isFIFO())
        throw new Error("Not a regular file");
      this.lastRead = { path, text: decodeSource(readFileSync(path)) };
      return this.lastRead.text;
    } catch (error) {
      throw new Error(describeSystemError(error), { cause: error });
    }
  }

  readDirectory(path: string): readonly string[] {
    return [...(this.listingOf(path)?.keys() ?? [])].sort();
  }

  realPath(path: string): string {
    return attempt(() => checkerPath(realpathSync.native(path))) ?? path;
  }

  problemAt(path: string): string | undefined {
    if (this.listingOf(path)) return undefined;
    try {
      if (statSync(path).isDirectory()) readdirSync(path);
      return "Not a regular file";
    } catch (error) {
      return describeSystemError(error);
    }
  }

  private listingOf(directory: string): ReadonlyMap<string, Dirent> | undefined {
    if (!this.listings.has(directory)) {
      const entries = attempt(() => readdirSync(directory, { withFileTypes: true }));
      this.listings.set(directory, entries && new Map(entries.map((entry) => [entry.name, entry])));
    }
    return this.listings.get(directory);
  }
}

function kindOf(entry: Dirent | Stats | undefined): EntryKind | undefined {
  if (entry?.isDirectory()) return "directory";
  return entry?.isFile() ? "file" : undefined;
}

function kindOnDisk(path: string): EntryKind | undefined {
  return kindOf(attempt(() => statSync(path, { throwIfNoEntry: false })));
}

/** To an import, a path that the system refuses is one that is not there. */
function attempt<T>(systemCall: () => T): T | undefined {
  try {
    return systemCall();
  } catch (error) {
    if (error instanceof RangeError) throw error;
    return undefined;
  }
}
