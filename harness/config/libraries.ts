import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { environmentPackages, sitePackagesOf } from "../checkers/external/locate.js";
import { splitLines } from "../spec/encoding.js";

/** The real folders that specs may import from: the user's sources, then their installed packages. */
export function libraryPaths(
  root: string,
  sources: readonly string[],
  venv: string | boolean,
): string[] {
  const missing = sources.find((path) => !isFolder(path));
  if (missing !== undefined) throw new Error(`The library folder ${missing} does not exist.`);
  if (venv === false) return [...sources];
  const packages = venv === true ? environmentPackages(root) : sitePackagesOf(venv);
  if (packages.length === 0) {
    throw new Error(
      venv === true
        ? `No virtual environment is active, and there is none at ${join(root, ".venv")}.`
        : `${venv} is not a virtual environment: it has no site-packages folder.`,
    );
  }
  return [...new Set([...sources, ...packages.flatMap(editableFolders), ...packages])];
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The folders that `.pth` files add. Their `import` lines name no folder, and are never run. */
function editableFolders(sitePackages: string): string[] {
  return readdirSync(sitePackages)
    .filter((name) => name.endsWith(".pth"))
    .flatMap((name) => splitLines(readFileSync(join(sitePackages, name), "utf8")))
    .filter((line) => !/^\s*(import\s|#|$)/.test(line))
    .map((line) => resolve(sitePackages, line.trim()))
    .filter(isFolder);
}
