import type { EntryKind, FileSystem } from "./file-system.js";
import { baseName, parentOf } from "./paths.js";

/** A file's text, or a function that fetches it when it is read. */
export type FileContent = string | (() => string);

/** Files held in memory. A folder exists if there is a file below it. */
export class MemoryFileSystem implements FileSystem {
  private readonly files = new Map<string, FileContent>();
  private readonly directories = new Map<string, string[]>();

  constructor(files: Iterable<readonly [path: string, content: FileContent]> = []) {
    for (const [path, content] of files) this.write(path, content);
  }

  write(path: string, content: FileContent): void {
    if (!this.files.has(path)) this.addToParent(path);
    this.files.set(path, content);
  }

  kind(path: string): EntryKind | undefined {
    if (this.files.has(path)) return "file";
    return this.directories.has(path) ? "directory" : undefined;
  }

  readText(path: string): string {
    const content = this.files.get(path);
    if (content === undefined) throw new Error("No such file or directory");
    return typeof content === "string" ? content : content();
  }

  readDirectory(path: string): readonly string[] {
    return this.directories.get(path)?.toSorted() ?? [];
  }

  realPath(path: string): string {
    return path;
  }

  private addToParent(path: string): void {
    const parent = parentOf(path);
    if (parent === undefined) return;
    const siblings = this.directories.get(parent);
    if (siblings) {
      siblings.push(baseName(path));
    } else {
      this.directories.set(parent, [baseName(path)]);
      this.addToParent(parent);
    }
  }
}

/** The entries of `upper` over those of `lower`. Folders that both have are merged. */
export class OverlayFileSystem implements FileSystem {
  constructor(
    private readonly upper: FileSystem,
    private readonly lower: FileSystem,
  ) {}

  kind(path: string): EntryKind | undefined {
    return this.upper.kind(path) ?? this.lower.kind(path);
  }

  readText(path: string): string {
    return this.holderOf(path).readText(path);
  }

  readDirectory(path: string): readonly string[] {
    const names = [...this.upper.readDirectory(path), ...this.lower.readDirectory(path)];
    return [...new Set(names)].sort();
  }

  realPath(path: string): string {
    return this.holderOf(path).realPath(path);
  }

  private holderOf(path: string): FileSystem {
    return this.upper.kind(path) ? this.upper : this.lower;
  }
}
