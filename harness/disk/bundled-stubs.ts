import { type FileSystem, MemoryFileSystem } from "../../checker/index.js";
import { distPath } from "./package-files.js";
import { openPack, STUB_PACK_NAME } from "./stub-pack.js";

let stubs: FileSystem | undefined;

/** The standard library that the build packed, for `new TypeChecker(bundledStubs())`. */
export function bundledStubs(): FileSystem {
  return (stubs ??= new MemoryFileSystem(openPack(distPath(STUB_PACK_NAME))));
}
