import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { installDependencies } from "./dependencies.js";
import { createExternalChecker, EXTERNAL_CHECKER_NAMES } from "./index.js";
import { Sandbox } from "./sandbox.js";
import { requestFor, scratchFolder } from "./testing.js";

afterEach(() => vi.unstubAllEnvs());

const REQUEST = requestFor({ "/src/a.py": "" });

function impostor(name, script, timeoutSeconds = 20) {
  const projectRoot = scratchFolder({ program: `#!/bin/sh\n${script}\n` });
  return createExternalChecker(name, { command: ["./program"], projectRoot, timeoutSeconds });
}

describe.each(EXTERNAL_CHECKER_NAMES)("a broken %s", (name) => {
  test.each([
    ["exit 0", /unexpected: nothing/],
    ["echo nonsense", /unexpected: nonsense/],
    ["echo {}", /unexpected/],
    ["echo trouble >&2; exit 1", /code 1: trouble/],
    ["exit 101", /code 101/],
    ["kill -9 $$", /killed by SIGKILL/],
  ])("that runs `%s` crashes the test", async (script, message) => {
    expect(await impostor(name, script).check([REQUEST])).toEqual([
      { status: "crashed", message: expect.stringMatching(message) },
    ]);
  });
});

test("a checker that hangs is stopped, and its folder removed", async () => {
  const checker = impostor("pyrefly", "exec sleep 30", 0.2);
  const temporary = scratchFolder({});
  vi.stubEnv("TMPDIR", temporary);
  expect(await checker.check([REQUEST])).toEqual([
    { status: "crashed", message: "pyrefly did not finish within 0.2 s" },
  ]);
  expect(readdirSync(temporary)).toEqual([]);
});

test("a crash in a batch is pinned on its test", async () => {
  const checker = impostor(
    "pyright",
    `case "$*" in *bad.py*) exit 3;; esac; echo '{"generalDiagnostics":[]}'`,
  );
  const outcomes = await checker.check([REQUEST, requestFor({ "/src/bad.py": "" }), REQUEST]);
  expect(outcomes.map(({ status }) => status)).toEqual(["checked", "crashed", "checked"]);
});

test("a missing checker says how to get it", async () => {
  const options = { command: ["no-such-checker"], projectRoot: ".", timeoutSeconds: 1 };
  await expect(createExternalChecker("mypy", options).version()).rejects.toThrow(
    /pip install mypy/,
  );
});

test("what a checker cannot express is skipped with a reason", async () => {
  const request = requestFor({ "/src/a.py": "" }, { rules: { deprecated: "ignore" } });
  expect(await impostor("mypy", "exit 3").check([request])).toEqual([
    { status: "skipped", reason: "mypy has no equivalent of `[rules]`" },
  ]);
});

test("a test's files and paths stay inside its sandbox", async () => {
  const folder = scratchFolder({});
  const files = { "/src/../../a.py": "", "..\\..\\b.py": "", "/c.pth": "import os\n../../up\n" };
  const root = join(folder, "root");
  await new Sandbox(root, requestFor(files, { extraPaths: ["../../d"] })).write();
  expect(readdirSync(folder)).toEqual(["root"]);
  expect(readdirSync(root).sort()).toEqual(["a.py", "b.py", "c.pth", "d", "src"]);
  expect(readFileSync(join(root, "c.pth"), "utf8")).toBe(`${join(root, "up")}\n`);
});

describe("dependencies", () => {
  const install = (dependencies, lockFile) =>
    installDependencies({ dependencies, lockFile, pythonVersion: "3.13", pythonPlatform: "linux" });

  function fakeUv(ending = "") {
    const folder = scratchFolder({
      "bin/uv": `#!/bin/sh\necho "$* $(cat constraints.txt)" >> "$0.log"\n${ending}\n`,
      "a.lock": `[[package]]\nname = "leaf"\nversion = "1.2"\nsource = { registry = "index" }\n`,
    });
    vi.stubEnv("VIRTUAL_ENV", folder);
    vi.stubEnv("MDTEST_CACHE_DIR", join(folder, "cache"));
    return folder;
  }

  test.each([
    "--index-url=x",
    "-e .",
    "./local",
    "a @ file:///a",
    "a.tar.gz",
    "a\n-r b",
    "a --pre",
    "",
  ])("%j never reaches uv", async (dependency) => {
    const folder = fakeUv();
    await expect(install([dependency])).rejects.toThrow(/not a package name/);
    expect(existsSync(join(folder, "bin/uv.log"))).toBe(false);
  });

  test("are installed once, from wheels, at their locked versions", async () => {
    const folder = fakeUv();
    const again = () => install(["tree[extra]>=1,<2"], join(folder, "a.lock"));
    const folders = [...(await Promise.all([again(), again()])), await again()];
    expect(new Set(folders).size).toBe(1);
    expect(readFileSync(join(folder, "bin/uv.log"), "utf8")).toMatch(
      /^pip install .*--only-binary=:all: .* -- tree\[extra\]>=1,<2 leaf==1\.2\n$/,
    );
  });

  test("leave nothing in the cache when uv fails", async () => {
    const folder = fakeUv("echo no wheel >&2; exit 1");
    await expect(install(["tree"])).rejects.toThrow(/no wheel/);
    expect(readdirSync(join(folder, "cache/environments"))).toEqual([]);
  });
});
