// Usage: npx tsx tools/fetch-suites.ts [FOLDER]
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

export interface PinnedSuite {
  /** Where it goes within the folder of suites. */
  readonly destination: string;
  readonly repository: string;
  readonly revision: string;
  /** Its folder within the repository. */
  readonly path: string;
}

const PINNED_SUITES: readonly PinnedSuite[] = [
  {
    destination: "ty/mdtest",
    repository: "https://github.com/astral-sh/ruff",
    revision: "f42a9e0b99237195cf293f7515b96139a07851e3",
    path: "crates/ty_python_semantic/resources/mdtest",
  },
  {
    destination: "typing/conformance",
    repository: "https://github.com/python/typing",
    revision: "b41e5096bc9b1333355911614648616f7cfbf943",
    path: "conformance",
  },
];

function git(cwd: string, ...args: string[]): void {
  const result = spawnSync("git", ["-c", "core.autocrlf=false", ...args], {
    cwd,
    encoding: "utf8",
  });
  if (result.error) throw new Error(`git could not be started: ${result.error.message}`);
  if (result.status !== 0) throw new Error(`git ${args[0]} failed: ${result.stderr.trim()}`);
}

/** Gets one folder at one revision, without history. Never replaces what is already there. */
export function fetchSuite(suite: PinnedSuite, folder: string): "fetched" | "present" {
  const target = resolve(folder, suite.destination);
  const stamp = `${target}.revision`;
  if (existsSync(target)) {
    if (existsSync(stamp) && readFileSync(stamp, "utf8").trim() === suite.revision)
      return "present";
    throw new Error(
      `${target} exists, and is not known to be ${suite.revision}. Move it away first.`,
    );
  }
  mkdirSync(dirname(target), { recursive: true });
  const checkout = mkdtempSync(`${target}.download-`);
  try {
    git(checkout, "init", "--quiet");
    git(checkout, "remote", "add", "--", "origin", suite.repository);
    git(checkout, "sparse-checkout", "set", "--cone", suite.path);
    git(checkout, "fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", suite.revision);
    git(checkout, "checkout", "--quiet", "FETCH_HEAD");
    const source = join(checkout, suite.path);
    if (!existsSync(source)) throw new Error(`${suite.revision} has no folder ${suite.path}.`);
    const licence = join(checkout, "LICENSE");
    if (existsSync(licence)) cpSync(licence, `${target}.LICENSE`);
    writeFileSync(stamp, `${suite.revision}\n`);
    renameSync(source, target);
    return "fetched";
  } finally {
    rmSync(checkout, { recursive: true, force: true });
  }
}

if (process.argv[1] === import.meta.filename) {
  const [folder = ".cache/suites", ...rest] = process.argv.slice(2);
  try {
    if (folder.startsWith("-") || rest.length > 0)
      throw new Error("Usage: fetch-suites.ts [FOLDER]");
    for (const suite of PINNED_SUITES) {
      console.log(`${join(folder, suite.destination)}: ${fetchSuite(suite, folder)}`);
    }
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 2;
  }
}
