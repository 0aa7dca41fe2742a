import { existsSync, rmSync } from "node:fs";
import { mkdir, mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join, posix } from "node:path";
import type { CheckRequest, InputFile } from "../checker.js";
import { ProgramError } from "./process.js";

const liveFolders = new Set<string>();
const INTERRUPTS = ["SIGINT", "SIGTERM"] as const;

function removeLiveFolders(): void {
  for (const folder of liveFolders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

function onInterrupt(signal: NodeJS.Signals): void {
  removeLiveFolders();
  listen("off");
  // Having a listener turned off the default, which is to end the process.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(action: "on" | "off"): void {
  process[action]("exit", removeLiveFolders);
  for (const signal of INTERRUPTS) process[action](signal, onInterrupt);
}

/** Lends `use` a fresh folder, which is removed afterwards, or when the run is interrupted. */
export async function withTemporaryFolder<T>(
  use: (folder: string) => Promise<T>,
  parent: string = tmpdir(),
): Promise<T> {
  const folder = await realpath(await mkdtemp(join(parent, "mdtest-")));
  if (liveFolders.size === 0) listen("on");
  liveFolders.add(folder);
  try {
    return await use(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    liveFolders.delete(folder);
    if (liveFolders.size === 0) listen("off");
  }
}

export async function writeNewFile(path: string, text: string): Promise<string> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
  return path;
}

/** A test's own file system, laid out under one real folder that no path can leave. */
export class Sandbox {
  readonly checkedFiles: readonly InputFile[];

  constructor(
    readonly root: string,
    readonly request: CheckRequest,
  ) {
    this.checkedFiles = request.files.filter((file) => file.checked);
  }

  get sourceRoot(): string {
    return this.realPath("/src");
  }

  get checkedPaths(): string[] {
    return this.checkedFiles.map((file) => this.realPath(file.path));
  }

  /** The test's extra paths, then the libraries that are source folders. */
  get searchPaths(): string[] {
    const { environment, libraryPaths } = this.request;
    return [
      ...environment.extraPaths.map((path) => this.realPath(path)),
      ...libraryPaths.filter((path) => !isSitePackages(path)),
    ];
  }

  /** Relative paths start at `/src`, and `..` stops at the test's root as it does at `/`. */
  realPath(path: string): string {
    const sitePackages = `lib/python${this.request.environment.pythonVersion}/site-packages`;
    const spelled = path.replaceAll("\\", "/").replace("<path-to-site-packages>", sitePackages);
    return join(this.root, posix.resolve("/src", spelled));
  }

  async write(): Promise<void> {
    const { files, environment } = this.request;
    for (const folder of ["/src", ...environment.extraPaths]) {
      await mkdir(this.realPath(folder), { recursive: true });
    }
    for (const file of files) {
      const path = this.realPath(file.path);
      // As `Shapes.py` and `shapes.py` are, where case is ignored.
      if (existsSync(path))
        throw new ProgramError(`On this disk, ${file.path} is another of the test's files too.`);
      await writeNewFile(path, await this.diskText(file));
    }
  }

  /** Paths within a file must point into the sandbox too. */
  private async diskText(file: InputFile): Promise<string> {
    if (file.path.endsWith(".pth")) {
      // Python executes `import` lines, so they never reach the disk.
      const entries = file.text
        .split(/\r\n|\r|\n/)
        .filter((line) => !/^\s*(import\s|#|$)/.test(line));
      return entries.map((line) => `${this.realPath(line.trim())}\n`).join("");
    }
    if (basename(file.path) !== "pyvenv.cfg") return file.text;
    const setting = /^([ \t]*(?:home|extends-environment)[ \t]*=[ \t]*)(\S.*)$/gm;
    for (const [, , folder] of file.text.matchAll(setting)) {
      await mkdir(this.realPath(folder), { recursive: true });
    }
    return file.text.replace(setting, (_, key: string, path: string) => key + this.realPath(path));
  }
}

export function isSitePackages(path: string): boolean {
  return /^(site|dist)-packages$/.test(basename(path));
}

export function installedPackages(request: CheckRequest): string[] {
  return request.libraryPaths.filter(isSitePackages);
}

/** A `.pth` file that makes `packages` part of the environment that owns `sitePackages`. */
export async function linkPackages(
  sitePackages: string,
  packages: readonly string[],
): Promise<void> {
  await writeNewFile(
    join(sitePackages, "mdtest.pth"),
    packages.map((path) => `${path}\n`).join(""),
  );
}

/**
 * A virtual environment with no interpreter, holding only the request's packages. Without it,
 * checkers would see whatever the Python on `PATH` has installed.
 */
export async function writeBareEnvironment(
  folder: string,
  pythonVersion: string,
  packages: readonly string[],
): Promise<string> {
  const environment = join(folder, "environment");
  const lib = process.platform === "win32" ? "Lib" : `lib/python${pythonVersion}`;
  await linkPackages(join(environment, lib, "site-packages"), packages);
  await mkdir(join(environment, "bin"), { recursive: true });
  await writeNewFile(join(environment, "pyvenv.cfg"), `home = ${join(environment, "bin")}\n`);
  return environment;
}
