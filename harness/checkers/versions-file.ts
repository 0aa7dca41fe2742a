import { posix } from "node:path";
import type { CheckRequest, InputFile } from "./checker.js";

/** The `VERSIONS` that a test's own typeshed needs, unless the test brings one. */
export function missingVersionsFile({
  files,
  environment: { typeshed },
}: CheckRequest): InputFile | undefined {
  if (typeshed === undefined) return undefined;
  const stdlib = `${posix.resolve("/src", typeshed, "stdlib")}/`;
  const path = `${stdlib}VERSIONS`;
  if (files.some((file) => file.path === path)) return undefined;
  const modules = files
    .filter((file) => file.path.startsWith(stdlib) && file.path.endsWith(".pyi"))
    .map((file) => file.path.slice(stdlib.length).replace(/(\/__init__)?\.pyi$/, ""));
  return {
    path,
    text: modules.map((name) => `${name.replaceAll("/", ".")}: 3.8-\n`).join(""),
    checked: false,
  };
}
