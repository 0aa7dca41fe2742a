import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { CHARACTER_NAMES_PATH } from "../../checker/syntax/lexer/character-names.js";
import { packFiles, STUB_PACK_NAME } from "../../harness/disk/stub-pack.js";
import { characterNameTable } from "../character-names.js";
import { applyOverlay } from "./typeshed-overlay.js";

export const TYPESHED = "node_modules/pyright/dist/typeshed-fallback";
const OWN_STUBS = "checker/modules/stubs";

/** Packs typeshed's standard library, our changes, our own stubs and Unicode's names. */
export function buildStubs(root: string, dist: string): void {
  const files = new Map<string, string>();
  for (const directory of [join(root, TYPESHED, "stdlib"), join(root, OWN_STUBS)]) {
    for (const path of globSync(["**/*.pyi", "VERSIONS"], { cwd: directory }).sort()) {
      const name = `stdlib/${path}`;
      // Our `VERSIONS` continues typeshed's.
      files.set(name, (files.get(name) ?? "") + readFileSync(join(directory, path), "utf8"));
    }
  }
  applyOverlay(files);
  files.set(CHARACTER_NAMES_PATH, characterNameTable());
  writeFileSync(join(dist, STUB_PACK_NAME), packFiles(files));
}
