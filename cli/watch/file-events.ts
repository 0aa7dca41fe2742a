import { existsSync, statSync } from "node:fs";
import { basename, dirname, sep } from "node:path";
import { FSWatcher } from "chokidar";
import { isSkippedFolder, isSpecName } from "../../harness/run/find-specs.js";

/** An editor's save is a burst of events. */
const SETTLE_MS = 10;
/** chokidar drops a change that follows another within 50 ms, so files get a second look after that. */
const SECOND_LOOK_MS = 80;

function stampOf(path: string): string {
  const stats = existsSync(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
}

/** Reports changes to specs, snapshots, sources and configuration, in batches. */
export class FileEvents {
  private readonly watcher: FSWatcher;
  private readonly folders = new Set<string>();
  private readonly files = new Set<string>();
  private batch = new Set<string>();

  constructor(
    private readonly onChange: (paths: ReadonlySet<string>) => void,
    onError: (error: unknown) => void,
  ) {
    this.watcher = new FSWatcher({
      ignoreInitial: true,
      atomic: false,
      ignored: (path, stats) => !this.matters(path, stats?.isFile() ?? false),
    });
    this.watcher.on("all", (_, path) => this.note(path)).on("error", onError);
  }

  /** A file is watched through its folder, since an editor may replace it. Resolves once all is watched. */
  start(folders: readonly string[], files: readonly string[]): Promise<void> {
    for (const folder of folders) this.folders.add(folder);
    for (const file of files) this.files.add(file);
    const roots = [...new Set([...folders, ...files.map((file) => dirname(file))])].filter((path) =>
      existsSync(path),
    );
    return new Promise((resolve) => this.watcher.once("ready", resolve).add(roots));
  }

  close(): Promise<void> {
    return this.watcher.close();
  }

  private matters(path: string, isFile: boolean): boolean {
    if (
      this.folders.has(path) ||
      [...this.files].some((file) => file === path || dirname(file) === path)
    )
      return true;
    if (
      ![...this.folders].some((folder) => path.startsWith(folder + sep)) ||
      isSkippedFolder(basename(path))
    )
      return false;
    return !isFile || isSpecName(path) || /\.(pyi?|typed|snap|toml)$/.test(path);
  }

  private note(path: string): void {
    if (this.batch.size === 0) setTimeout(() => this.flush(), SETTLE_MS).unref();
    this.batch.add(path);
  }

  private flush(): void {
    const stamps = [...this.batch].map((path) => [path, stampOf(path)]);
    this.onChange(this.batch);
    this.batch = new Set();
    setTimeout(() => {
      for (const [path, stamp] of stamps) if (stampOf(path) !== stamp) this.note(path);
    }, SECOND_LOOK_MS).unref();
  }
}
