import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import * as v from "valibot";
import { locateCommand } from "./locate.js";
import { exitError, runProgram } from "./process.js";
import { withTemporaryFolder, writeNewFile } from "./sandbox.js";

export { environmentPackages } from "./locate.js";

export interface DependencyRequest {
  readonly dependencies: readonly string[];
  readonly pythonVersion: string;
  readonly pythonPlatform: string;
  /** A uv lock file, whose versions are then the ones installed. */
  readonly lockFile?: string | undefined;
}

/** Large wheels on a slow network. */
const INSTALL_TIMEOUT_SECONDS = 900;

const UV_PLATFORMS: Readonly<Record<string, string>> = {
  linux: "linux",
  darwin: "macos",
  win32: "windows",
};

/** A name with extras, versions and markers. Options, paths and URLs could run a build. */
const REQUIREMENT =
  /^[A-Za-z0-9][\w.-]* *(\[[\w., -]*\])? *(\(? *[<>=!~][\w.*+!<>=~, -]*\)?)? *(;[\w .*'"<>=!~()-]*)?$/;
const ARCHIVE = /^[\w.-]+\.(whl|zip|tar|tgz|tbz|txz|tlz|gz|bz2|xz|lz|lzma|zst)\b/i;

const Lock = v.object({
  package: v.array(
    v.object({
      name: v.string(),
      version: v.optional(v.string()),
      source: v.object({ registry: v.optional(v.string()) }),
      "resolution-markers": v.optional(v.array(v.string())),
    }),
  ),
});

function requireRegistryPackage(requirement: string): string {
  if (REQUIREMENT.test(requirement) && !ARCHIVE.test(requirement)) return requirement;
  throw new Error(
    `The dependency ${JSON.stringify(requirement)} is not a package name with optional versions, such as "attrs==25.4.0".`,
  );
}

/** The lock's versions as constraints. Its URLs are not followed: the user's own index serves. */
async function lockedVersions(lockFile: string): Promise<string[]> {
  const { parse } = await import("toml");
  let lock: v.InferOutput<typeof Lock>;
  try {
    lock = v.parse(Lock, parse(await readFile(lockFile, "utf8")));
  } catch (error) {
    throw new Error(`${lockFile} is not a uv lock file: ${(error as Error).message}`);
  }
  return lock.package
    .filter(({ source, version }) => source.registry && version)
    .map(({ name, version, "resolution-markers": markers }) => {
      const condition = markers?.map((marker) => `(${marker})`).join(" or ");
      return requireRegistryPackage(`${name}==${version}${condition ? `; ${condition}` : ""}`);
    });
}

function cacheFolder(): string {
  const { MDTEST_CACHE_DIR, XDG_CACHE_HOME } = process.env;
  return MDTEST_CACHE_DIR || join(XDG_CACHE_HOME || join(homedir(), ".cache"), "mdtest");
}

async function install(
  request: DependencyRequest,
  constraints: string[],
  home: string,
): Promise<void> {
  const advice = "Tests with dependencies need it: install it with `pip install uv`.";
  const uv = locateCommand(["uv"], process.cwd(), advice);
  const parent = join(home, "..");
  await mkdir(parent, { recursive: true });
  await withTemporaryFolder(async (folder) => {
    const staged = join(folder, "environment");
    await mkdir(join(staged, "site-packages"), { recursive: true });
    const platform = UV_PLATFORMS[request.pythonPlatform];
    const pins = await writeNewFile(join(folder, "constraints.txt"), constraints.join("\n"));
    const result = await runProgram("uv", {
      command: [
        ...uv,
        ...["pip", "install", "--quiet", "--only-binary=:all:", "--no-python-downloads"],
        `--target=${join(staged, "site-packages")}`,
        `--python-version=${request.pythonVersion}`,
        ...(platform && request.pythonPlatform !== process.platform
          ? [`--python-platform=${platform}`]
          : []),
        ...(constraints.length > 0 ? [`--constraints=${pins}`] : []),
        "--",
        ...request.dependencies,
      ],
      cwd: folder,
      timeoutSeconds: INSTALL_TIMEOUT_SECONDS,
    });
    if (result.exitCode !== 0) throw exitError("uv", result);
    // The rename publishes a whole environment or none. Another run may have been first.
    await rename(staged, home).catch((error: unknown) => {
      if (!existsSync(home)) throw error;
    });
  }, parent);
}

const installing = new Map<string, Promise<void>>();

/** Installs wheels into a cached folder, and gives its `site-packages`. No package's code runs. */
export async function installDependencies(request: DependencyRequest): Promise<string> {
  const dependencies = request.dependencies.map(requireRegistryPackage).sort();
  const constraints = request.lockFile ? await lockedVersions(request.lockFile) : [];
  const key = [dependencies, constraints, request.pythonVersion, request.pythonPlatform];
  const digest = createHash("sha256").update(JSON.stringify(key)).digest("hex").slice(0, 20);
  const home = join(cacheFolder(), "environments", digest);
  if (!existsSync(home) && !installing.has(home)) {
    installing.set(
      home,
      install(request, constraints, home).finally(() => installing.delete(home)),
    );
  }
  await installing.get(home);
  return join(home, "site-packages");
}
