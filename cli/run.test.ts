import { spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fence, filesIn, mdtest, scratchFolder, section } from "../harness/testing.js";

const GOOD = section("Good", "x = 1");
const BAD = section('Bad <&> "100%", it is', "reveal_type([1])  # revealed: list[str]");
const json = (cwd, ...args) => JSON.parse(mdtest(cwd, [...args, "--reporter", "json"]).stdout);
const names = (report) => report.tests.map(({ name }) => name);

test("the JSON report has tests in order, and a malformed spec stops no other", () => {
  const files = { "b.md": `${GOOD}${BAD}`, "a.md": "\n```py" };
  const cwd = scratchFolder(files);
  expect(mdtest(cwd, []).status).toBe(1);
  expect(json(cwd)).toMatchObject({
    version: 1,
    summary: { passed: 1, failed: 1, skipped: 0, crashed: 0 },
    errors: [{ file: "a.md", line: 2 }],
    tests: [
      { file: "b.md", line: 1, name: "b.md - Good", status: "passed", failures: [] },
      { line: 6, status: "failed", failures: [{ line: 9, kind: "unmatched-assertion" }] },
    ],
  });
  expect(filesIn(cwd)).toEqual(files);
});

test("a failure shows its place, its difference, and a command that a shell can rerun", () => {
  const cwd = scratchFolder({ "it's $(a).md": `${GOOD}${BAD}` });
  const { stdout } = mdtest(cwd, []);
  expect(stdout).toContain("it's $(a).md:9: unmatched assertion\n    9 | reveal_type([1])");
  expect(stdout).toContain("actual   revealed: list[int]\n                            ^^^");
  const [, words] = /rerun: mdtest run (.*)/.exec(stdout);
  expect(spawnSync("sh", ["-c", `printf %s ${words}`], { encoding: "utf8" }).stdout).toBe(
    "it's $(a).md:6",
  );
});

test("JUnit and GitHub reports keep the user's text as text", () => {
  const cwd = scratchFolder({ "a.md": BAD });
  expect(mdtest(cwd, ["--reporter", "junit"]).stdout).toContain(
    'name="a.md - Bad &lt;&amp;&gt; &quot;100%&quot;, it is"',
  );
  expect(mdtest(cwd, [], { MDTEST_GITHUB_ANNOTATIONS_FORMAT: "1" }).stdout).toContain(
    '::error file=a.md,line=4,title=a.md - Bad <&> "100%25"%2C it is::Expected',
  );
});

test("paths, lines, filters and shards select tests", () => {
  const cwd = scratchFolder({
    "a.md": `# Top\n#${section("One", "1")}#${section("Two", "2")}${GOOD}`,
  });
  const listed = (...args) =>
    names(json(cwd, "list", ...args)).map((name) => name.split(" ").at(-1));
  expect(listed("a.md:1")).toEqual(["One", "Two"]);
  expect(listed("a.md:10", "a.md:12")).toEqual(["Two", "Good"]);
  expect(listed("-t", "Top - T")).toEqual(["Two"]);
  expect([listed("--shard", "1/2"), listed("--shard", "2/2")]).toEqual([["One", "Good"], ["Two"]]);
  expect(
    names(JSON.parse(mdtest(cwd, ["--reporter=json"], { MDTEST_TEST_FILTER: "One" }).stdout)),
  ).toEqual(["a.md - Top - One"]);
});

test.each([
  [["missing.md"], "No such file"],
  [["lst"], "Did you mean `mdtest list`?"],
  [["prose.md"], "no test in prose.md"],
  [["a.md:99"], "no test in a.md:99"],
  [["-t", "nothing"], "No test's name contains"],
  [["--updat"], "Did you mean --update?"],
  [["--jobs", "0"], "above 0"],
  [["--shard", "3/2"], "I/N"],
  [["--checker", "mpy"], "Did you mean `mypy`?"],
  [["--update", "--no-snapshots"], "cannot be used with"],
  [["broken"], "broken/mdtest.toml:2: Unknown key `suite`. Did you mean `suites`?"],
  [["a.md", "--library", "nowhere"], "does not exist"],
])("%j exits with 2", (args, message) => {
  const cwd = scratchFolder({
    "a.md": GOOD,
    "prose.md": "Words.",
    "broken/mdtest.toml": "\nsuite = []",
  });
  expect(mdtest(cwd, args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a spec over 10 MB is refused", () => {
  expect(json(scratchFolder({ "a.md": "x".repeat(10_500_000) })).errors[0].message).toContain(
    "10 MB",
  );
});

test("a baseline excuses the failures that it lists", () => {
  const cwd = scratchFolder({ "a.md": BAD });
  expect(
    mdtest(cwd, ["--baseline", "known.txt", "--update-baseline", "--record", "log.jsonl"]).status,
  ).toBe(0);
  expect(JSON.parse(filesIn(cwd)["log.jsonl"])).toMatchObject({ passed: 0, total: 1 });
  expect(mdtest(cwd, ["--baseline", "known.txt"]).status).toBe(0);
  writeFileSync(join(cwd, "b.md"), BAD);
  expect(mdtest(cwd, ["--baseline", "known.txt"]).status).toBe(1);
});

test("init writes a spec that passes, and replaces nothing", () => {
  const cwd = scratchFolder({});
  mdtest(cwd, ["init"]);
  expect(json(cwd).summary).toMatchObject({ passed: 2, failed: 0 });
  writeFileSync(join(cwd, "specs/first.md"), "Mine.");
  mdtest(cwd, ["init"]);
  expect(filesIn(cwd)["specs/first.md"]).toBe("Mine.");
});

test("unreferenced snapshots are listed, and deleted only on request after a whole run", () => {
  const spec = (name) =>
    `<!-- snapshot-diagnostics -->\n${fence("py", `${name}  # error: [unresolved-reference]`)}`;
  const cwd = scratchFolder({ "a.md": spec("a"), "b.md": spec("b"), "c.md": spec("c") });
  const count = () => Object.keys(filesIn(join(cwd, "snapshots"))).length;
  expect(mdtest(cwd, [], { MDTEST_UPDATE_SNAPSHOTS: "1" }).status).toBe(0);
  rmSync(join(cwd, "c.md"));
  expect(mdtest(cwd, ["a.md", "--update"]).stderr.match(/^Unreferenced: .*?\.md/gm)).toEqual([
    "Unreferenced: snapshots/c.md",
  ]);
  for (const partly of [["a.md"], ["-t", "a.md"]])
    expect(mdtest(cwd, [...partly, "--delete-unreferenced"]).status).toBe(2);
  expect(count()).toBe(3);
  expect(mdtest(cwd, ["--delete-unreferenced"]).status).toBe(0);
  expect(count()).toBe(2);
});

test("without a terminal, review prints the differences and writes nothing", () => {
  const cwd = scratchFolder({ "a.md": BAD });
  expect(mdtest(cwd, ["review"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("+ reveal_type([1])  # revealed: list[int]"),
  });
  expect(filesIn(cwd)).toEqual({ "a.md": BAD });
});

describe("a checker of the user's own", () => {
  const project = (check, spec) =>
    scratchFolder({
      "mdtest.toml": 'checkers = ["embedded", "mine"]\n[checker.mine]\nmodule = "./mine.mjs"',
      "mine.mjs": `export default () => ({ version: () => "1", check: ${check} });`,
      "a.md": spec,
    });
  const complains = `async (requests) => requests.map(({ files }) => ({ status: "checked", diagnostics: [
    { path: files[0].path, line: files[0].text.split("\\n").length, column: 1, rule: "no", severity: "error", message: "No" }] }))`;

  test("runs beside the others, and gets assertions of its own", () => {
    const cwd = project(complains, section("A", "oops  # error: [unresolved-reference]"));
    expect(mdtest(cwd, []).stdout).toMatch(/embedded +mine\na.md - A +pass +FAIL/);
    expect(mdtest(cwd, ["--update-assertions"]).status).toBe(0);
    expect(filesIn(cwd)["a.md"]).toBe(
      section("A", "# ty-error: [unresolved-reference]", "# mine-error: [no]", "oops"),
    );
  });

  test.each([
    "() => { throw new Error('boom') }",
    "() => []",
    "() => [{ status: 'checked' }]",
    "() => new Promise(() => {})",
  ])("never passes by %s", (check) => {
    expect(
      json(project(check, GOOD), "--checker", "mine", "--timeout", "0.2").summary,
    ).toMatchObject({ passed: 0, crashed: 1 });
  });
});
