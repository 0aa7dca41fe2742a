/**
 * Loads bundles, from V8's compiled code if there is some for this Node. It is built as CommonJS,
 * which starts 20 ms sooner than an ES module.
 */
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Script } from "node:vm";
import {
  type Bundle,
  type BundleHost,
  compileBundle,
  compiledCodePath,
  saveCompiledCode,
  writeCompiledCode,
} from "./compiled-bundle.js";

const requireModule = createRequire(__filename);
const imported = new Map<string, unknown>();
const scripts = new Map<string, Script>();
const loaded = new Map<string, unknown>();

const host: BundleHost = {
  url: pathToFileURL(__filename).href,
  dirname: __dirname,
  async importPackage(name) {
    const namespace: unknown = await import(name);
    imported.set(name, { __esModule: true, ...(namespace as object) });
    return namespace;
  },
  load,
};

function bundlePath(name: string): string {
  return join(__dirname, `${name}.cjs`);
}

/** Runs a bundle, once in each thread, and gives its exports. */
export function load(name: string): unknown {
  if (!loaded.has(name)) {
    const module = { exports: undefined };
    readBundle(bundlePath(name))(module, (id) => imported.get(id) ?? requireModule(id), host);
    loaded.set(name, module.exports);
  }
  return loaded.get(name);
}

function readBundle(path: string): Bundle {
  if (process.env.MDTEST_DEBUG) {
    process.setSourceMapsEnabled(true);
    Error.stackTraceLimit = 60;
    return requireModule(path) as Bundle;
  }
  const codePath = compiledCodePath(path);
  const script = compileBundle(path, existsSync(codePath) ? readFileSync(codePath) : undefined);
  scripts.set(path, script);
  const module = {} as { exports: Bundle };
  (script.runInThisContext() as (module: object) => void)(module);
  return module.exports;
}

/** For the build: saves the code that this run has needed. */
export function saveUsedCode(): void {
  for (const [path, script] of scripts) saveCompiledCode(path, script);
}

/** A package that was packed with another Node compiles itself on first use, if it may write. */
export function compileIfNeeded(names: readonly string[]): void {
  const missing = names.map(bundlePath).filter((path) => !existsSync(compiledCodePath(path)));
  // Code saved under V8 flags would be of no use to a run without them.
  if (missing.length === 0 || process.execArgv.length > 0 || process.env.NODE_OPTIONS) return;
  const { setFlagsFromString } = requireModule("node:v8") as typeof import("node:v8");
  try {
    accessSync(__dirname, constants.W_OK);
    for (const path of missing) writeCompiledCode(path, setFlagsFromString);
  } catch {
    // Without compiled code, a run only starts later.
  }
}
