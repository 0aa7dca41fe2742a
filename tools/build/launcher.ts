/** The small script that starts a bundle, from V8's compiled code if that suits this Node. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { type Bundle, type BundleHost, compileBundle } from "./compiled-bundle.js";

declare const BUNDLE_FILE: string;

const url = new URL(BUNDLE_FILE, import.meta.url);
const path = fileURLToPath(url);
const require = createRequire(url);
const imported = new Map<string, unknown>();

const host: BundleHost = {
  url: url.href,
  dirname: fileURLToPath(new URL(".", url)),
  async importPackage(name) {
    const namespace: unknown = await import(name);
    imported.set(name, { __esModule: true, ...(namespace as object) });
    return namespace;
  },
};

function readCompiledCode(): Buffer | undefined {
  try {
    return readFileSync(`${path}.v8`);
  } catch {
    return undefined;
  }
}

function load(): Bundle {
  if (process.env.MDTEST_DEBUG) {
    process.setSourceMapsEnabled(true);
    Error.stackTraceLimit = 60;
    return require(path) as Bundle;
  }
  // V8 compiles the source as usual if the code is from another version.
  const script = compileBundle(path, readFileSync(path, "utf8"), readCompiledCode());
  const module = {} as { exports: Bundle };
  (script.runInThisContext() as (module: object) => void)(module);
  return module.exports;
}

load()((name) => imported.get(name) ?? require(name), host);
