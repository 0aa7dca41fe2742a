import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lacks, SUITES, TY_SUITE } from "../../tools/testing/requirements.js";
import { Suite } from "../run/suite.js";
import { snapshotFileName } from "../snapshots/names.js";
import { fence, section } from "../testing.js";
import { decodeText, encodeText } from "./encoding.js";
import { testForChecker } from "./files.js";
import { markdownLine } from "./model.js";
import { parseSpec } from "./parse-spec.js";

const testsOf = (...parts) => parseSpec("dir/a.md", parts.join("\n")).tests;
const textsOf = (test) => Object.fromEntries(test.files.map(({ path, text }) => [path, text]));
const py = fence("py", "x = 1");

test("names come from the source text of nested headings", () => {
  const tests = testsOf(
    "# `A` _b_",
    "## One ##",
    py,
    "## Two",
    "### Deep",
    py,
    "Setext\n======",
    py,
  );
  expect(tests.map(({ name, line }) => [name, line])).toEqual([
    ["a.md - `A` _b_ - One", 2],
    ["a.md - `A` _b_ - Two - Deep", 8],
    ["a.md - Setext", 13],
  ]);
});

test("unlabelled blocks are joined, and their lines lead back to the Markdown", () => {
  const [{ name, files }] = testsOf(
    fence("py", "a", "b"),
    fence("py"),
    "Prose.",
    fence("python", "c"),
  );
  expect([name, files[0].text]).toEqual(["a.md", "a\nb\nc"]);
  expect([1, 2, 3].map((line) => markdownLine(files[0], line))).toEqual([2, 3, 11]);
});

test("labels name files, and only Python under /src is checked", () => {
  const labelled = (label, language) => `\`${label}\`:\n\n${fence(language, "x")}`;
  const [{ files }] = testsOf(
    labelled("pkg/a.py", "py"),
    labelled("/env/<path-to-site-packages>/b.pyi", "pyi"),
    labelled("../../../c.py", "py"),
    labelled("d.py", "text"),
    labelled("pyproject.toml", "toml"),
  );
  expect(files.map(({ path, checked }) => [path, checked])).toEqual([
    ["/src/pkg/a.py", true],
    ["/env/lib/python3.10/site-packages/b.pyi", false],
    ["/c.py", false],
    ["/src/d.py", false],
    ["/src/pyproject.toml", false],
  ]);
});

test("a configuration is inherited, and replaced as a whole", () => {
  const outer = fence("toml", "[environment]", 'python-version = "3.12"');
  const inner = fence("toml", "[environment]", 'python-platform = "win32"');
  const tests = testsOf("# A", outer, "## Inherits", py, "## Replaces", inner, py, "# B", py);
  expect(
    tests.map(({ environment }) => `${environment.pythonVersion} ${environment.pythonPlatform}`),
  ).toEqual(["3.12 linux", "3.10 win32", "3.10 linux"]);
});

test("a matrix makes a test of each cell", () => {
  const matrix = fence(
    "toml",
    "[matrix]",
    'python-version = ["3.10", "3.13"]',
    'python-platform = ["win32"]',
  );
  expect(testsOf("# A", matrix, py).map(({ name }) => name)).toEqual([
    "a.md - A [3.10, win32]",
    "a.md - A [3.13, win32]",
  ]);
});

test("`only=` and `skip=` keep blocks from a checker", () => {
  const [test] = testsOf(fence("py only=mypy,ty", "a"), fence("py skip=mypy", "b"));
  const textFor = (checker) => testForChecker(test, checker).files[0].text;
  expect(["mypy", "embedded", "pyright"].map(textFor)).toEqual(["a", "a\nb", "b"]);
});

test("in a pytest-typing file, a section may have code and sub-sections", () => {
  expect(parseSpec("test_typing_a.md", `# A\n${py}## B\n${py}`).tests).toHaveLength(2);
});

const clean = section("A", "x = 1");
test.each([
  ["CRLF", clean.replaceAll("\n", "\r\n")],
  ["CR", clean.replaceAll("\n", "\r")],
  ["no final newline", clean.trimEnd()],
  ["tildes", clean.replaceAll("```", "~~~~")],
  ["capitals", clean.replace("py", "Python")],
  ["front matter", `---\ntitle: B\n---\n${clean}`],
  ["no blank line", `# A\nProse\n${py}`],
  ["other fences", `${clean}${fence("sh", "ls")}${fence("", "# no")}${fence("pycon", ">>> 1")}`],
  ["an ignored fence", clean + fence('py {data-mdtest="ignore"}', "y")],
  ["comments", `<!-- TODO: more -->\n<!-- fmt:off -->\n${clean}<!--\n${py}-->`],
  ["a list", "# A\n\n1. Step\n\n   ```py\n   x = 1\n   ```\n"],
  ["a quote", "# A\n\n> ```py\n> x = 1\n> ```\n"],
])("%s changes nothing", (_, text) => {
  expect(testsOf(text).map((test) => [test.name, textsOf(test)])).toEqual([
    ["a.md - A", { "/src/mdtest_snippet.py": "x = 1" }],
  ]);
});

test.each([
  ["# A\n\n```py\nx", 3, "never closed"],
  ["```py\nx\n\n```py\ny\n```", 1, "not closed before the next one opens, on line 4"],
  ["> ```py\n> x\n\ntext", 1, "never closed"],
  [`# A\n${py}## B\n${py}`, 5, "cannot have the sub-section"],
  [`Prose\n##\u00a0A\n${py}`, 2, "U+00A0"],
  [`\u200b${py}`, 1, "U+200B"],
  [fence("pyton"), 1, "Did you mean `python`?"],
  [`${py}${fence("snaphsot")}`, 4, "Did you mean `snapshot`?"],
  ["<!-- snapshot-diagnostic -->", 1, "Did you mean `snapshot-diagnostics`?"],
  ["<!-- known-bug -->", 1, "needs a reason"],
  ["text\n\n<!-- open", 3, "never closed"],
  [`${py}<!-- snapshot-diagnostics -->`, 4, "must come before"],
  [`<details>\n${py}`, 2, "blank line"],
  ["    ```py\n    x\n    ```", 1, "indented too far"],
  [fence("toml", "", "[environment", ""), 3, "Invalid TOML"],
  [fence("toml", "[environment]", 'python-verison = "3.12"'), 3, "Did you mean `python-version`?"],
  [fence("toml", "[environment]", "python-version = 3.12"), 3, "expected string"],
  [fence("toml", "[environment]", 'python-version = "2.7"'), 3, "is not one of"],
  [fence("toml", "[rules]", 'invalid-asignment = "warn"'), 3, "Did you mean `invalid-assignment`?"],
  [fence("toml") + fence("toml"), 3, "already has a `toml` block"],
  [`\`a.py\`:\n${py}\`a.py\`:\n${py}`, 6, "already has a file"],
  [`\`a.py\`:\n${py}${py}${py}`, 8, "joined only"],
  [`\`a.pyi\`:\n${py}`, 2, "does not agree"],
  [fence("snapshot"), 1, "must follow a code block"],
  [fence("py only=mpyy"), 1, "Did you mean `mypy`?"],
  [`${"> ".repeat(5000)}x`, 1, "nested too deeply"],
])("malformed spec %#: $2", (text, line, message) => {
  expect(() => testsOf(text)).toThrow(
    expect.objectContaining({ line, message: expect.stringContaining(message) }),
  );
});

test.each(["utf-8", "utf-8-bom", "utf-16le", "utf-16be"])(
  "%s is read back as written",
  (encoding) => {
    const decoded = { text: "é 🐍\r\n", encoding };
    expect(decodeText(encodeText(decoded))).toEqual(decoded);
  },
);

test("a legacy encoding is refused at its line", () => {
  expect(() => decodeText(Buffer.from("a\ncafé", "latin1"))).toThrow(
    expect.objectContaining({ line: 2 }),
  );
});

describe.skipIf(lacks("the ty suite", existsSync(TY_SUITE)))("the ty suite", () => {
  const select = () => new Suite({ cwd: TY_SUITE, paths: ["."] }).select();

  test.skipIf(!existsSync(join(SUITES, "ty/tests.tsv")))("has exactly the listed tests", () => {
    const found = select().selected.map(
      ({ spec, test }) => `${spec.file}\t${test.line}\t${test.name}`,
    );
    expect(found.sort()).toEqual(
      readFileSync(join(SUITES, "ty/tests.tsv"), "utf8").trimEnd().split("\n").sort(),
    );
  });

  test("parses, and its snapshot files have our names", () => {
    const { selected, errors } = select();
    const names = selected
      .filter(({ test }) => test.directives.snapshotDiagnostics)
      .map(({ test }) => snapshotFileName(test));
    expect(errors).toEqual([]);
    expect(names.length).toBeGreaterThan(100);
    expect(readdirSync(join(TY_SUITE, "snapshots"))).toEqual(expect.arrayContaining(names));
  });
});
