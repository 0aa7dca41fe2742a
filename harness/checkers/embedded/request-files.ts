import {
  type EntryKind,
  type FileSystem,
  MemoryFileSystem,
  OverlayFileSystem,
} from "../../../checker/index.js";
import { checkerPath, DiskFileSystem } from "../../disk/disk-file-system.js";
import type { CheckRequest } from "../checker.js";
import { missingVersionsFile } from "../versions-file.js";

/** Where a library appears to a test, so that snapshots hold no path of this machine. */
export function libraryMount(index: number): string {
  return index === 0 ? "/library" : `/library-${index + 1}`;
}

/** A test's files and its libraries. Nothing else of the disk can be seen. */
export function requestFileSystem(request: CheckRequest): FileSystem {
  const files = request.files.concat(missingVersionsFile(request) ?? []);
  return request.libraryPaths.reduce<FileSystem>(
    (upper, folder, index) =>
      new OverlayFileSystem(upper, new MountedFolder(libraryMount(index), checkerPath(folder))),
    new MemoryFileSystem(files.map(({ path, text }) => [path, text])),
  );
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
