import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildLibraries, buildPrograms } from "./bundles.js";
import { buildStubs } from "./stubs.js";

const ROOT = join(import.meta.dirname, "../..");
const DIST = join(ROOT, "dist");

export async function buildPackage(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  writeFileSync(join(DIST, "package.json"), JSON.stringify({ type: "commonjs" }));
  const bundling = Promise.all([buildPrograms(ROOT, DIST), buildLibraries(ROOT, DIST)]);
  buildStubs(ROOT, DIST);
  await bundling;
  const command = join(DIST, "mdtest.js");
  if (existsSync(command)) chmodSync(command, 0o755);
}

/** Writes `dist/types`. Type errors are left to `npm run typecheck`, which makes this far quicker. */
export function buildDeclarations(): void {
  const project = join(DIST, "tsconfig.json");
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "..",
    outDir: "types",
  };
  const include = ["../index.ts", "../harness/vitest/index.ts"];
  writeFileSync(project, JSON.stringify({ extends: "../tsconfig.json", compilerOptions, include }));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", project], { stdio: "inherit" });
  rmSync(project);
  writeFileSync(join(DIST, "types/package.json"), JSON.stringify({ type: "module" }));
}

/** As Vitest's `globalSetup`: tests start workers from `dist/`, and read the stubs there. */
export { buildPackage as setup };
