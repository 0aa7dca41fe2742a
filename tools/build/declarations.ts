import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { LIBRARY_ENTRIES } from "./bundles.js";

/** Writes `dist/types`. Type errors are left to `npm run typecheck`, which makes this far quicker. */
export function buildDeclarations(root: string, dist: string): void {
  const project = join(dist, "tsconfig.json");
  const emitted = join(dist, "all-types");
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "..",
    outDir: emitted,
  };
  const entries = Object.values(LIBRARY_ENTRIES);
  const include = entries.map((path) => `../${path}`);
  writeFileSync(project, JSON.stringify({ extends: "../tsconfig.json", compilerOptions, include }));
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", project], { stdio: "inherit" });
  for (const path of reachableDeclarations(emitted, entries))
    cpSync(join(emitted, path), join(dist, "types", path));
  for (const path of [project, emitted]) rmSync(path, { recursive: true });
  writeFileSync(join(dist, "types/package.json"), JSON.stringify({ type: "module" }));
}

/** `tsc` declares every module that the code imports; users need those that the types do. */
function reachableDeclarations(folder: string, entries: readonly string[]): Set<string> {
  const paths = new Set(entries.map((path) => path.replace(/\.ts$/, ".d.ts")));
  for (const path of paths) {
    const text = readFileSync(join(folder, path), "utf8");
    for (const [, stem] of text.matchAll(/(?:from |import[ (])"(\.[^"]*)\.js"/g))
      paths.add(posix.join(posix.dirname(path), `${stem}.d.ts`));
  }
  return paths;
}
