import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildLibraries, buildPrograms } from "./bundles.js";
import { buildLicences } from "./licences.js";
import { buildStubs } from "./stubs.js";
import { trimCompiledCode } from "./warm-up.js";

export const ROOT = join(import.meta.dirname, "../..");
export const DIST = join(ROOT, "dist");

export async function buildPackage(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  writeFileSync(join(DIST, "package.json"), JSON.stringify({ type: "commonjs" }));
  // Source maps point to files that only a clone has.
  writeFileSync(join(DIST, ".npmignore"), "*.map\n");
  const bundling = Promise.all([buildPrograms(ROOT, DIST), buildLibraries(ROOT, DIST)]);
  buildStubs(ROOT, DIST);
  const [bundledFiles] = await bundling;
  buildLicences(ROOT, DIST, bundledFiles);
  trimCompiledCode(DIST);
}

/** As Vitest's `globalSetup`: tests start workers from `dist/`, and read the stubs there. */
export { buildPackage as setup };
