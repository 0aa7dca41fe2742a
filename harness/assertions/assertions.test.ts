import { expect, test } from "vitest";
import { BUILT_IN_CHECKERS } from "../checkers/names.js";
import { parseComment } from "./assertion.js";
import { AssertedFile } from "./find-assertions.js";
import { matchFile } from "./match.js";

const claimsOf = (comment) => parseComment(comment, BUILT_IN_CHECKERS).map(({ claim }) => claim);

function fileOf(text, checker = "embedded", pythonVersion = "3.12") {
  const setting = { checker, environment: { pythonVersion, pythonPlatform: "linux" } };
  return new AssertedFile({ path: "/src/a.py", text, checked: true }, setting, BUILT_IN_CHECKERS);
}

function passes(file, ...diagnostics) {
  const all = diagnostics.map((own) => ({
    path: "/src/a.py",
    line: 1,
    column: 1,
    rule: "r",
    severity: "error",
    message: "",
    ...own,
  }));
  return matchFile(file, all).every(
    ({ unmatched, unexpected }) => unmatched.length + unexpected.length === 0,
  );
}

test.each([
  ["# revealed: int  # why", [{ kind: "revealed", type: "int" }]],
  ['# revealed: Literal["#1"]', [{ kind: "revealed", type: 'Literal["#1"]' }]],
  ['#error : 8 [r] "a "b" c"', [{ kind: "error", column: 8, rule: "r", text: 'a "b" c' }]],
  ['# error: "no `# x`"', [{ kind: "error", text: "no `# x`" }]],
  ['# error: [r] "A" has no x', [{ kind: "error", rule: "r", text: '"A" has no x' }]],
  ["# error: [a]  # error: [b]", [{ kind: "error", rule: "a" }]],
  [
    "# noqa  # mypy-error: [a]  # ty-error: [b]",
    [
      { kind: "error", rule: "a" },
      { kind: "error", rule: "b" },
    ],
  ],
  ["# snapshot", [{ kind: "snapshot" }]],
  ["# errors: none", []],
  ["# error(s): none", []],
  ["# type-error: prose", []],
  ["# TODO: fix  # error: [r]", []],
])("%s", (comment, claims) => expect(claimsOf(comment)).toEqual(claims));

test.each([
  "# error",
  "# error: 3",
  "# error: [r",
  '# error: "a',
  "# error: []",
  "# error: [r] 3",
  '# error: "a" [r]',
  "# error: words",
  "# revealed:",
  "# error(python>3): [r]",
])("%s is malformed", (comment) =>
  expect(claimsOf(comment)).toMatchObject([{ kind: "malformed" }]),
);

test("stacked assertions go to the next line, and strings hold none", () => {
  const { assertions } = fileOf(
    '# error: [a]\n# error: [b]\nx  # error: [c]\n"""\n# error: [d]\n"""\n# error: [e]',
  );
  expect(assertions.map(({ claim, targetLine }) => [claim.rule ?? claim.kind, targetLine])).toEqual(
    [
      ["a", 3],
      ["b", 3],
      ["c", 3],
      ["malformed", 8],
    ],
  );
});

test("any pairing will do, but each needs its own partner", () => {
  const file = fileOf('# error: [r]\nx  # error: [r] "rare"');
  expect(passes(file, { line: 2, message: "rare" }, { line: 2 })).toBe(true);
  expect(passes(file, { line: 2, message: "rare" })).toBe(false);
  expect(passes(file, { line: 2, message: "rare" }, { line: 2 }, { line: 2 })).toBe(false);
});

test("a diagnostic belongs to the line where its token starts", () => {
  expect(passes(fileOf('# error: [r]\nx: """\n  y\n"""'), { line: 3, column: 3 })).toBe(true);
});

test("`# revealed:` absorbs one `undefined-reveal`, and ignores the detail of @Todo", () => {
  const file = fileOf("x  # revealed: list[@Todo]");
  const [reveal, undefinedReveal] = [
    { revealed: "list[@Todo(later)]" },
    { rule: "undefined-reveal" },
  ];
  expect(passes(file, reveal, undefinedReveal)).toBe(true);
  expect(passes(file, reveal, undefinedReveal, undefinedReveal)).toBe(false);
});

test("`[*]` takes one error or more, but no revealed type", () => {
  const file = fileOf("x  # error: [*]");
  expect([passes(file), passes(file, {}), passes(file, {}, { rule: "s" })]).toEqual([
    false,
    true,
    true,
  ]);
  expect(passes(file, {}, { revealed: "int" })).toBe(false);
});

test("an assertion can be limited to a checker, a version or a platform", () => {
  const text =
    "# ty-error: [a]\n# mypy-error(python<3.11): [b]\n# error(python>=3.9, platform!=win32): [c]\nx";
  const rules = (...setting) =>
    fileOf(text, ...setting)
      .assertions.map(({ claim }) => claim.rule)
      .join("");
  expect([rules("embedded"), rules("mypy"), rules("mypy", "3.10"), rules("zuban", "3.8")]).toEqual([
    "ac",
    "c",
    "bc",
    "",
  ]);
});
