import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../harness/checkers/external/testing.js";
import { lacks, TYPING_SUITE } from "../tools/testing/requirements.js";
import { parseMarks } from "./marks.js";
import { scoreCase, scoreLive, scoreStored } from "./score.js";
import { readStored, storedCheckers } from "./stored.js";
import { loadSuite } from "./suite.js";

function score(lines, errorLines) {
  const testCase = { name: "a.py", group: "A", lines, marks: parseMarks("a.py", lines) };
  const result = scoreCase(
    testCase,
    errorLines.map((line) => ({ line, rule: "r", message: "m" })),
  );
  return [result.passed, result.truePositives, result.falsePositives, result.falseNegatives];
}

test.each([
  [
    ["a  # E", "b  # E: why", "c  # E because"],
    [1, 2, 2, 3],
    [true, 3, 0, 0],
  ],
  [["a  # E"], [], [false, 0, 0, 1]],
  [["a  # E?", "b  # E?"], [1], [true, 0, 0, 0]],
  [["a  # Even so", "  # b  # E"], [], [true, 0, 0, 0]],
  [["a"], [1, 1], [false, 0, 1, 0]],
  [["a  # E[t]", "b  # E[t]"], [2], [true, 1, 0, 0]],
  [
    ["a  # E[t]", "b  # E[t]"],
    [1, 2],
    [false, 1, 1, 0],
  ],
  [
    ["a  # E[t+]", "b  # E[t+]"],
    [1, 2],
    [true, 1, 0, 0],
  ],
  [["a  # E[t+]", "b  # E[t+]"], [], [false, 0, 0, 1]],
])("%j with errors on %j", (lines, errors, expected) => {
  expect(score(lines, errors)).toEqual(expected);
});

test.each([
  [["", "a  # E[t"], /a\.py:2: .*not closed/],
  [["a  # E[]"], /a\.py:1: .*empty/],
  [["a  # E[t]"], /a\.py:1: .*one line only/],
  [["a  # E[t]", "b  # E[t+]"], /a\.py:2: .*with and without/],
])("%j is malformed", (lines, message) => {
  expect(() => parseMarks("a.py", lines)).toThrow(message);
});

test("a folder that is no suite is refused", () => {
  expect(() => loadSuite(scratchFolder({}))).toThrow(/no `tests` folder/);
  expect(() => loadSuite(scratchFolder({ "tests/a.py": "" }))).toThrow(/test_groups\.toml/);
});

test("the embedded checker's warnings do not count, and it takes no exemptions", async () => {
  const suite = loadSuite(
    scratchFolder({
      "conformance/src/test_groups.toml": '[shapes]\nname = "Shapes"\n',
      "conformance/tests/shapes_round.py": "a\r\nb\r\n",
      "conformance/tests/_helper.py": "c  # E\n",
      "conformance/results/embedded/shapes_round.toml": 'ignore_errors = ["bad"]\n',
    }),
  );
  const at = (line, severity) => ({
    path: "shapes_round.py",
    line,
    severity,
    rule: "r",
    message: "bad",
  });
  const { files } = await scoreLive(suite, {
    name: "embedded",
    version: async () => "1",
    checkDirectory: async () => [at(1, "warning"), at(2, "error")],
  });
  expect(files).toMatchObject([{ group: "Shapes", differences: [{ line: 2, source: "b" }] }]);
});

describe.skipIf(lacks("the typing suite", existsSync(TYPING_SUITE)))("the stored results", () => {
  test("are those of six checkers", () => {
    expect(storedCheckers(loadSuite(TYPING_SUITE))).toHaveLength(6);
  });

  test.each(["mypy", "pycroscope", "pyrefly", "pyright", "ty", "zuban"])(
    "of %s rescore to their stored verdicts",
    (checker) => {
      const suite = loadSuite(TYPING_SUITE);
      const { files } = scoreStored(suite, checker);
      expect(files).toHaveLength(145);
      const disagreeing = files.filter(
        ({ name, passed }) =>
          readStored(suite, checker, name).conformance_automated !== (passed ? "Pass" : "Fail"),
      );
      expect(disagreeing.map(({ name, differences }) => [name, differences])).toEqual([]);
    },
  );
});
