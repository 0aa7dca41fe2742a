import type { PythonFile } from "../binding/python-file.js";
import type { Keyed } from "../query/store.js";
import type { FileSystem } from "./file-system.js";

export type SearchPathKind =
  "extra" | "first-party" | "bundled-stdlib" | "custom-stdlib" | "site-packages" | "editable";

/** A folder that top-level modules are looked for in. */
export interface SearchPath {
  readonly kind: SearchPathKind;
  readonly path: string;
  readonly fileSystem: FileSystem;
}

/** An importable module. Interned: compare by identity. */
export interface PythonModule extends Keyed {
  readonly name: string;
  /** A namespace package has none. */
  readonly file: PythonFile | undefined;
  /** It can have submodules, as a regular or a namespace package can. */
  readonly isPackage: boolean;
  /** For a namespace package, that of its first portion. */
  readonly searchPathKind: SearchPathKind;
  readonly isStandardLibrary: boolean;
}

export function isStandardLibraryPath(searchPath: SearchPath): boolean {
  return searchPath.kind === "bundled-stdlib" || searchPath.kind === "custom-stdlib";
}

const DESCRIPTIONS: Record<SearchPathKind, string> = {
  extra: "extra search path specified on the CLI or in your config file",
  "first-party": "first-party code",
  "bundled-stdlib": "stdlib typeshed stubs vendored by ty",
  "custom-stdlib": "custom stdlib stubs specified on the CLI or in your config file",
  "site-packages": "site-packages",
  editable: "editable install",
};

/** As an `unresolved-import` diagnostic lists it: `/src (first-party code)`. */
export function describeSearchPath({ kind, path }: SearchPath): string {
  return `${kind === "bundled-stdlib" ? "vendored://" : ""}${path} (${DESCRIPTIONS[kind]})`;
}
