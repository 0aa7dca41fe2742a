import { Script } from "node:vm";

/** What code compiled by `node:vm` cannot get for itself: `import.meta` and `import()`. */
export interface BundleHost {
  readonly url: string;
  readonly dirname: string;
  /** After this, `require` gives the package too, even if it is an ES module. */
  importPackage(name: string): Promise<unknown>;
}

/** What a bundle file exports. Calling it runs the entry point. */
export type Bundle = (require: (name: string) => unknown, host: BundleHost) => void;

export const BUNDLE_START = 'module.exports = function (require, bundleHost) {"use strict";';
export const BUNDLE_END = "};";

export function compileBundle(path: string, text: string, cachedData?: Buffer): Script {
  return new Script(`(function (module) {${text}\n})`, { filename: path, cachedData });
}
