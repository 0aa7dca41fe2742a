export type EntryKind = "file" | "directory";

/** All that the checker knows of a disk. Paths are absolute, with `/` separators. */
export interface FileSystem {
  /** Follows links. The last part of the path must match in case, even where the disk ignores it. */
  kind(path: string): EntryKind | undefined;
  /** The decoded text. Throws an error that names the cause if the file cannot be read. */
  readText(path: string): string;
  /** Entry names, sorted; none if `path` is no directory. */
  readDirectory(path: string): readonly string[];
  realPath(path: string): string;
  /** Why a path cannot be reached or listed, if it cannot. */
  problemAt?(path: string): string | undefined;
}

/** For marker files such as `py.typed` and `.pth`, which count as absent if they are unreadable. */
export function readOptionalText(fileSystem: FileSystem, path: string): string | undefined {
  if (fileSystem.kind(path) !== "file") return undefined;
  try {
    return fileSystem.readText(path);
  } catch {
    return undefined;
  }
}
