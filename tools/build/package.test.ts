import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { plainEnvironment, scratchFolder, section } from "../../harness/testing.js";
import * as api from "../../index.js";
import { DIST } from "./build-package.js";

/** A copy of the package as another Node sees it, with no other package near. */
function installed(files) {
  const cwd = scratchFolder(files);
  cpSync(DIST, join(cwd, "dist"), { recursive: true, filter: (path) => !/\.(v8|map)$/.test(path) });
  const env = { ...plainEnvironment(), NODE_OPTIONS: "" };
  const node = (...args) => execFileSync(process.execPath, args, { cwd, env, encoding: "utf8" });
  return node;
}

test("the command compiles itself on first use, and V8 accepts that code afterwards", () => {
  const node = installed({
    "a.md": section("Sum", "reveal_type(1 + 1)  # revealed: Literal[2]"),
    "spy.cjs": `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(...args) { super(...args); console.log("rejected:", this.cachedDataRejected); }
      };
      require("./dist/loader.js").load("checker");`,
  });
  expect(node("spy.cjs")).toBe("rejected: undefined\n");
  expect(node("dist/mdtest.js", "a.md")).toContain("1 passed");
  expect(node("spy.cjs")).toBe("rejected: false\n");
});

test("the library has the exports of its source", () => {
  const node = installed({
    "main.mjs": `import * as api from "./dist/index.mjs";
      console.log(JSON.stringify(Object.entries(api).map(([name, value]) => [name, typeof value])));`,
  });
  const kinds = Object.entries(api).map(([name, value]) => [name, typeof value]);
  expect(Object.fromEntries(JSON.parse(node("main.mjs")))).toEqual(Object.fromEntries(kinds));
});

test("the licences cover data, and packages that are bundled through others", () => {
  const text = readFileSync(join(DIST, "THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const name of ["typeshed", "The Unicode Character Database", "commander", "micromark"])
    expect(text).toMatch(new RegExp(`^${name} .*\\n=+\\n\\n\\S`, "m"));
});
