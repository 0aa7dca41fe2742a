import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

/** What code compiled by `node:vm` cannot get for itself: `import.meta` and `import()`. */
export interface BundleHost {
  readonly url: string;
  readonly dirname: string;
  /** After this, `require` gives the package too, even if it is an ES module. */
  importPackage(name: string): Promise<unknown>;
  /** The exports of another bundle. */
  load(name: string): unknown;
}

/** What a bundle file exports. Calling it runs the entry point. */
export type Bundle = (
  module: { exports: unknown },
  require: (name: string) => unknown,
  host: BundleHost,
) => void;

export const BUNDLE_START =
  'module.exports = function (module, require, bundleHost) {"use strict";';
export const BUNDLE_END = "};";

export function compileBundle(path: string, cachedData?: Buffer): Script {
  const text = readFileSync(path, "latin1");
  return new Script(`(function (module) {${text}\n})`, { filename: path, cachedData });
}

/** Compiled code suits one version of V8. */
export function compiledCodePath(path: string): string {
  return `${path}.${process.versions.v8}-${process.arch}.v8`;
}

/** Compiles every function now, rather than on its first call in each run. */
export function writeCompiledCode(path: string, setV8Flags: (flags: string) => void): void {
  setV8Flags("--no-lazy");
  let script: Script;
  try {
    script = compileBundle(path);
  } finally {
    // V8 accepts compiled code only under the flags that it was saved with.
    setV8Flags("--lazy");
  }
  saveCompiledCode(path, script);
}

/** Saves the functions of `script` that are compiled by now. */
export function saveCompiledCode(path: string, script: Script): void {
  // Another process may be reading it.
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, compiledCodePath(path));
}
