import { realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { locateCommand } from "./checkers/external/locate.js";
import { Sandbox } from "./checkers/external/sandbox.js";
import { requestFor } from "./checkers/external/testing.js";
import { placeOf } from "./run/find-specs.js";
import { snapshotFileName, snapshotPath } from "./snapshots/names.js";
import { scratchFolder } from "./testing.js";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const UNION = { name: "a.md - int | None", titles: ["a.md", "int | None"] };

test("a snapshot's name on Windows has no forbidden character, and is found elsewhere too", () => {
  const folder = scratchFolder({});
  vi.stubGlobal("process", { ...process, platform: "linux" });
  expect(snapshotPath(folder, UNION)).toBe(join(folder, snapshotFileName(UNION)));
  vi.stubGlobal("process", { ...process, platform: "win32" });
  const onWindows = snapshotPath(folder, UNION);
  expect(onWindows).toContain("a.md_-_int___None_(");
  vi.unstubAllGlobals();
  writeFileSync(onWindows, "");
  expect(snapshotPath(folder, UNION)).toBe(onWindows);
});

test("a spec has the name that the disk gives it, in whatever case it is typed", () => {
  const cwd = scratchFolder({});
  vi.spyOn(realpathSync, "native").mockReturnValue(join(cwd, "Boxes.md"));
  expect(placeOf("boxes.MD:3", cwd)).toEqual({ path: join(cwd, "Boxes.md"), line: 3 });
  expect(placeOf("link.md", cwd)).toEqual({ path: join(cwd, "link.md") });
});

test("one of a test's files never overwrites another", async () => {
  const request = requestFor({ "/src/a/b.py": "", "/src/a\\b.py": "" });
  await expect(new Sandbox(scratchFolder({}), request).write()).rejects.toThrow("On this disk");
});

test("a checker from npm runs without its wrapper in `.bin`", () => {
  const root = scratchFolder({ "node_modules/tidy/package.json": '{"bin": {"tidy": "go.js"}}' });
  vi.stubGlobal("process", { ...process, env: {} });
  expect(locateCommand(["tidy", "-q"], root, "")).toEqual([
    process.execPath,
    join(root, "node_modules/tidy/go.js"),
    "-q",
  ]);
});
