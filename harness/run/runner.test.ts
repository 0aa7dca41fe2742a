import { expect, test } from "vitest";
import { checkFiles, runSpecs } from "../../index.js";
import { fence, scratchFolder, section } from "../testing.js";

async function statuses(files, options = {}) {
  const { tests, errors } = await runSpecs({ cwd: scratchFolder(files), ...options });
  expect(errors).toEqual([]);
  return Object.fromEntries(tests.map(({ name, status }) => [name.split(" - ").at(-1), status]));
}

test("the harness is strict: each change to a passing spec fails it", async () => {
  const reveal = "reveal_type(len([]))  # revealed: int";
  const error = 'print(cargo)  # error: 7 [unresolved-reference] "Name `cargo` used"';
  const changed = {
    type: [reveal.replace(": int", ": in"), error],
    rule: [reveal, error.replace("reference", "import")],
    message: [reveal, error.replace("`cargo`", "`freight`")],
    column: [reveal, error.replace("7", "6")],
    "no error assertion": [reveal, "print(cargo)"],
    "no reveal assertion": ["reveal_type(len([]))", error],
    "extra assertion": [reveal, "# error: [unresolved-reference]", error],
    "wrong line": ["# error: [unresolved-reference]", reveal, "print(cargo)"],
  };
  const sections = Object.entries({ original: [reveal, error], ...changed }).map(([title, code]) =>
    section(title, ...code),
  );
  expect(await statuses({ "a.md": sections.join("\n") })).toEqual({
    original: "passed",
    ...Object.fromEntries(Object.keys(changed).map((title) => [title, "failed"])),
  });
});

test("known bugs, skips, dependencies and expected crashes", async () => {
  const marked = (title, mark, code) => `# ${title}\n${mark}\n${fence("py", code)}`;
  const spec = [
    marked("still", "<!-- known-bug: why -->", "oops"),
    marked("mended", "<!-- known-bug: why -->", "1"),
    marked("skipped", "<!-- skip-section: why -->", "oops"),
    marked("external", fence("toml", "[project]", 'dependencies = ["attrs"]'), "oops"),
    marked("no crash", "<!-- expect-panic -->", "1"),
    marked("crash", fence("toml", "[environment]", 'python = "/nowhere"'), "1"),
  ];
  expect(await statuses({ "a.md": spec.join("\n") })).toEqual({
    still: "known-bug",
    mended: "failed",
    skipped: "skipped",
    external: "skipped",
    "no crash": "failed",
    crash: "crashed",
  });
});

test("without snapshots, `# snapshot` must still match a diagnostic", async () => {
  const files = {
    "a.md": section("matched", "oops  # snapshot") + section("unmatched", "1  # snapshot"),
  };
  expect(await statuses(files, { snapshots: false })).toEqual({
    matched: "passed",
    unmatched: "failed",
  });
  expect(await statuses(files)).toEqual({ matched: "failed", unmatched: "failed" });
});

test("a snapshot after a file that is not checked is unused", async () => {
  const spec = `${section("A", "1")}\n\`a.txt\`:\n${fence("text", "words")}${fence("snapshot", "old")}`;
  expect(await statuses({ "a.md": spec })).toEqual({ A: "failed" });
});

test("a spec imports the project's library and its environment, editable installs too", async () => {
  const packages = ".venv/lib/python3.12/site-packages";
  const files = {
    "mdtest.toml": 'library = ["lib"]\nvenv = ".venv"\n[environment]\npython-version = "3.13"',
    "lib/mine.py": "a: int",
    [`${packages}/theirs.py`]: "b: str",
    [`${packages}/dev.pth`]: "../../../../work\nimport os; os.abort()",
    "work/draft.py": "c: bytes",
    "a.md": section(
      "imports",
      "import sys, mine, theirs, draft",
      "reveal_type((mine.a, theirs.b, draft.c))  # revealed: tuple[int, str, bytes]",
      "reveal_type(sys.version_info.minor)  # revealed: Literal[13]",
    ),
  };
  expect(await statuses(files)).toEqual({ imports: "passed" });
});

test("shuffling changes no report", async () => {
  const cwd = scratchFolder({
    "a.md": ["1", "oops", "2", "again"].map((code) => section(code, code)).join(""),
  });
  expect(await runSpecs({ cwd, shuffle: 5 })).toEqual(await runSpecs({ cwd }));
});

test("files in memory can be checked", async () => {
  const found = await checkFiles(
    { "a.py": "from b import n\nreveal_type(n)", "b.pyi": "n: int" },
    { pythonVersion: "3.12" },
  );
  expect(found).toContainEqual(
    expect.objectContaining({ path: "/src/a.py", line: 2, column: 13, revealed: "int" }),
  );
  await expect(checkFiles({}, { pythonVersion: "three" })).rejects.toThrow("not a Python version");
});
