import { posix } from "node:path";
import {
  type EntryKind,
  type FileSystem,
  MemoryFileSystem,
  OverlayFileSystem,
} from "../../../checker/index.js";
import { checkerPath, DiskFileSystem } from "../../disk/disk-file-system.js";
import type { CheckRequest } from "../checker.js";
import { isSitePackages } from "../external/sandbox.js";
import { missingVersionsFile } from "../versions-file.js";

const ENVIRONMENT = "/environment";

/** What a test can see. Nothing of the disk is in it but its libraries. */
export interface RequestFiles {
  readonly fileSystem: FileSystem;
  readonly extraPaths: readonly string[];
  /** An environment made of the installed packages, for a test that has none of its own. */
  readonly python: string | undefined;
}

/** Libraries are mounted at fixed places, so that snapshots hold no path of this machine. */
export function requestFiles(request: CheckRequest): RequestFiles {
  const { environment, libraryPaths } = request;
  const files = request.files.concat(missingVersionsFile(request) ?? []);
  const memory = new MemoryFileSystem(
    files.map(({ path, text }) => [path, path.endsWith(".pth") ? absoluteEntries(text) : text]),
  );
  const sitePackages = `${ENVIRONMENT}/lib/python${environment.pythonVersion}/site-packages`;
  const extraPaths: string[] = [];
  let fileSystem: FileSystem = memory;
  let python: string | undefined;
  for (const folder of libraryPaths) {
    let mount = sitePackages;
    if (isSitePackages(folder) && environment.python === undefined) {
      python = ENVIRONMENT;
      memory.write(`${sitePackages}/.mounted`, "");
    } else {
      mount = extraPaths.length === 0 ? "/library" : `/library-${extraPaths.length + 1}`;
      extraPaths.push(mount);
    }
    fileSystem = new OverlayFileSystem(fileSystem, new MountedFolder(mount, checkerPath(folder)));
  }
  return { fileSystem, extraPaths, python };
}

/** In a spec, the relative paths of a `.pth` file start at `/src`. */
function absoluteEntries(text: string): string {
  return text.replace(/^(?!import\s|#)\S.*$/gm, (entry) => posix.resolve("/src", entry.trimEnd()));
}

class MountedFolder implements FileSystem {
  private readonly disk = new DiskFileSystem();

  constructor(
    private readonly mount: string,
    private readonly folder: string,
  ) {}

  kind(path: string): EntryKind | undefined {
    return this.holds(path) ? this.disk.kind(this.diskPath(path)) : undefined;
  }

  readText(path: string): string {
    if (!this.holds(path)) throw new Error("No such file or directory");
    return this.disk.readText(this.diskPath(path));
  }

  readDirectory(path: string): readonly string[] {
    return this.holds(path) ? this.disk.readDirectory(this.diskPath(path)) : [];
  }

  realPath(path: string): string {
    return path;
  }

  private holds(path: string): boolean {
    return path === this.mount || path.startsWith(`${this.mount}/`);
  }

  private diskPath(path: string): string {
    return this.folder + path.slice(this.mount.length);
  }
}
