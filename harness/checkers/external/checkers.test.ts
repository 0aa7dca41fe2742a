import { describe, expect, test } from "vitest";
import { lacks } from "../../../tools/testing/requirements.js";
import { requestFor, scratchFolder } from "./testing.js";
import { createExternalChecker, EXTERNAL_CHECKER_NAMES } from "./index.js";
import { findExecutable } from "./locate.js";
import { existsSync } from "node:fs";
import { join } from "node:path";

for (const name of EXTERNAL_CHECKER_NAMES) {
  describe.skipIf(lacks(name, findExecutable(name, ".")))(name, () => {
    const checker = createExternalChecker(name, { projectRoot: ".", timeoutSeconds: 100, jobs: 1 });
    const summarize = async (...requests) =>
      (await checker.check(requests)).map((outcome) =>
        outcome.status !== "checked"
          ? outcome
          : outcome.diagnostics
              .filter(({ rule }) => rule !== "undefined-reveal")
              .map(({ path, line, column, revealed }) =>
                revealed
                  ? (checker.normalizeType?.(revealed) ?? revealed)
                  : `${path}:${line}:${column}`,
              ),
      );

    test("reveals types and counts columns in characters", async () => {
      const text = `def f(a: list[int] | None):\n    reveal_type(a)\ns = "é😀"; x: int = ""\n`;
      expect(await summarize(requestFor({ "/src/a.py": text }))).toEqual([
        ["list[int] | None", "/src/a.py:3:20"],
      ]);
    });

    test("checks a notebook by the lines of its code cells, or skips it", async () => {
      const code = (source) => ({
        cell_type: "code",
        metadata: {},
        outputs: [],
        execution_count: null,
        source,
      });
      const prose = { cell_type: "markdown", metadata: {}, source: "text" };
      const cells = [code(["a = 1\n", "b = 2"]), prose, code("c = 3\nmissing")];
      const text = JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 });
      expect(await summarize(requestFor({ "/src/a.ipynb": text }))).toMatchObject([
        name === "ty" ? ["/src/a.ipynb:4:1"] : { status: "skipped" },
      ]);
    });

    test("keeps tests with the same file names apart", async () => {
      const main = "from part import size\nreveal_type(size)\n";
      const requests = ["int", "str"].map((type) =>
        requestFor({ "/src/main.py": main, "/src/part.pyi": `size: ${type}\n` }),
      );
      expect(await summarize(...requests)).toEqual([["int"], ["str"]]);
    });

    test("follows the version, the platform and extra paths", async () => {
      const part = `import sys\nif sys.version_info >= (3, 13) and sys.platform == "win32":\n    size: int\nelse:\n    size: str\n`;
      const files = {
        "/src/a.py": "from part import size\nreveal_type(size)\n",
        "/x/part.pyi": part,
      };
      const settings = { extraPaths: ["/x"], pythonVersion: "3.13", pythonPlatform: "win32" };
      expect(await summarize(requestFor(files, settings))).toEqual([["int"]]);
    });

    test("imports libraries and installed packages, and runs none of their code", async () => {
      const trap = `open(__file__ + ".ran", "w")\n`;
      const folder = scratchFolder({
        "lib/mine.py": "size: int = 1\n",
        "site-packages/theirs-stubs/__init__.pyi": "label: str\n",
        "site-packages/theirs/__init__.py": "",
        "site-packages/sitecustomize.py": trap,
      });
      const text = "import mine, theirs\nreveal_type(mine.size)\nreveal_type(theirs.label)\n";
      const libraryPaths = [join(folder, "lib"), join(folder, "site-packages")];
      const request = { ...requestFor({ "/src/a.py": text }), libraryPaths };
      expect(await summarize(request)).toEqual([["int", "str"]]);
      expect(existsSync(join(folder, "site-packages/sitecustomize.py.ran"))).toBe(false);
    });

    test("runs nothing that a test supplies", async () => {
      const marker = join(scratchFolder({}), "ran");
      const trap = `open(${JSON.stringify(marker)}, "w")\n`;
      const request = requestFor({
        "/src/sitecustomize.py": trap,
        "/src/plugin.py": trap,
        "/src/mypy.ini": "[mypy]\nplugins = plugin.py\n",
        "/src/a.pth": `import os; ${trap}`,
      });
      expect(await summarize(request)).toEqual([[]]);
      expect(existsSync(marker)).toBe(false);
    });
  });
}
