import { expect, test } from "vitest";
import { type ast, LATEST_PYTHON_VERSION, parseModule, SourceFile } from "../checker/index.js";
import { distPath } from "./disk/package-files.js";
import { openPack, STUB_PACK_NAME } from "./disk/stub-pack.js";

function treeOf(source: SourceFile, defersClassBodies: boolean) {
  const parsed = parseModule(source, { pythonVersion: LATEST_PYTHON_VERSION, defersClassBodies });
  expect(parsed.errors, source.path).toEqual([]);
  const ids: number[] = [];
  const text = JSON.stringify(parsed.module, (key, value) => {
    if (key === "id") return void ids.push(value);
    if (typeof value === "bigint") return String(value);
    return value?.kind === "ClassDef" ? { ...value, body: (value as ast.ClassDef).body } : value;
  });
  expect(new Set(ids).size, source.path).toBe(ids.length);
  return text;
}

test("each bundled stub is valid, and has the same tree when its class bodies are deferred", () => {
  const stubs = openPack(distPath(STUB_PACK_NAME)).filter(([path]) => path.endsWith(".pyi"));
  expect(stubs.length).toBeGreaterThan(500);
  for (const [path, read] of stubs) {
    const source = new SourceFile(path, read());
    expect(treeOf(source, true) === treeOf(source, false), path).toBe(true);
  }
}, 60_000);
