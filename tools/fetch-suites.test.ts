import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../harness/checkers/external/testing.js";
import { fetchSuite } from "./fetch-suites.js";

function suiteWithLaterCommit() {
  const cwd = scratchFolder({ "deep/specs/a.md": "pinned", "other/b.md": "", LICENSE: "terms" });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd, encoding: "utf8" });
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "-m", "first");
  const revision = git("rev-parse", "HEAD").trim();
  writeFileSync(join(cwd, "deep/specs/a.md"), "later");
  git("commit", "--quiet", "-am", "second");
  return {
    destination: "x/specs",
    repository: pathToFileURL(cwd).href,
    revision,
    path: "deep/specs",
  };
}

test("fetches the pinned revision once, with its licence", () => {
  const suite = suiteWithLaterCommit();
  const folder = scratchFolder({});
  expect(fetchSuite(suite, folder)).toBe("fetched");
  expect(readFileSync(join(folder, "x/specs/a.md"), "utf8")).toBe("pinned");
  expect(readdirSync(join(folder, "x")).sort()).toEqual([
    "specs",
    "specs.LICENSE",
    "specs.revision",
  ]);
  expect(fetchSuite(suite, folder)).toBe("present");
});

test("leaves a folder that it did not make", () => {
  const folder = scratchFolder({ "x/specs/mine.md": "" });
  expect(() => fetchSuite(suiteWithLaterCommit(), folder)).toThrow(/Move it away/);
  expect(readdirSync(join(folder, "x/specs"))).toEqual(["mine.md"]);
});

test("a failed fetch leaves nothing behind", () => {
  const folder = scratchFolder({});
  const suite = { ...suiteWithLaterCommit(), revision: "1".repeat(40) };
  expect(() => fetchSuite(suite, folder)).toThrow(/git fetch failed/);
  expect(readdirSync(join(folder, "x"))).toEqual([]);
});
