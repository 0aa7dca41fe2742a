/**
 * The small script that starts a bundle, from V8's compiled code if that suits this Node. It is
 * built as CommonJS, which starts 20 ms sooner than an ES module.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Bundle, type BundleHost, compileBundle } from "./compiled-bundle.js";

declare const BUNDLE_FILE: string;

const path = join(__dirname, BUNDLE_FILE);
const load = createRequire(path);
const imported = new Map<string, unknown>();

const host: BundleHost = {
  url: pathToFileURL(path).href,
  dirname: __dirname,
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

function loadBundle(): Bundle {
  if (process.env.MDTEST_DEBUG) {
    process.setSourceMapsEnabled(true);
    Error.stackTraceLimit = 60;
    return load(path) as Bundle;
  }
  // V8 compiles the source as usual if the code is from another version.
  const script = compileBundle(path, readFileSync(path, "latin1"), readCompiledCode());
  const module = {} as { exports: Bundle };
  (script.runInThisContext() as (module: object) => void)(module);
  return module.exports;
}

loadBundle()((name) => imported.get(name) ?? load(name), host);
