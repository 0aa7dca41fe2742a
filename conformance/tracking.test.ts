import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../harness/checkers/external/testing.js";
import { compareReports } from "./compare.js";
import { comparisonAsMarkdown, comparisonAsText } from "./format-comparison.js";
import { readHistory } from "./history.js";
import { mergeReports } from "./merge.js";
import { readReport, readReportsOfOneKind } from "./reports.js";
import { specReport } from "./testing.js";
import { track } from "./track.js";

const failure = (line, rule, message) => ({ line, kind: "unexpected-diagnostic", rule, message });
const names = (tests) => tests.map(({ name }) => name.replace("specs/a.md - ", ""));

describe("compare", () => {
  test("sorts tests into fixed, broken, changed and one-sided", () => {
    const comparison = compareReports(
      specReport([
        ["A", "failed"],
        ["B", "passed"],
        ["C", "passed"],
        ["Gone", "passed"],
      ]),
      specReport([
        ["New", "failed"],
        ["A", "passed"],
        ["B", "crashed"],
        ["C", "skipped"],
      ]),
    );
    const { fixed, broken, changed, added, removed } = comparison;
    expect([fixed, broken, changed, added, removed].map(names)).toEqual([
      ["A"],
      ["B"],
      ["C"],
      ["New"],
      ["Gone"],
    ]);
    expect(comparison.rates.passRate).toEqual({ old: 3 / 4, new: 1 / 3 });
    expect(comparisonAsText(comparison)).toContain("1 regression, 1 fixed");
  });

  test("a new failing test is no regression, but a spec that stops parsing is", () => {
    const old = specReport([["A", "passed"]]);
    expect(
      compareReports(
        old,
        specReport([
          ["A", "passed"],
          ["B", "failed"],
        ]),
      ).regression,
    ).toBe(false);
    const malformed = specReport([], "specs/a.md", [{ file: "specs/a.md", line: 1, message: "m" }]);
    expect(compareReports(old, malformed).regression).toBe(true);
  });

  test("tests of one name are told apart by their order", () => {
    const { broken } = compareReports(
      specReport([
        ["A", "passed"],
        ["A", "passed"],
      ]),
      specReport([
        ["A", "passed"],
        ["A", "failed"],
      ]),
    );
    expect(names(broken)).toEqual(["A #2"]);
  });

  test("diagnostics are added, removed or changed, but not by moving", () => {
    const { diagnostics } = compareReports(
      specReport([
        ["A", "failed", [failure(3, "b", "x"), failure(4, "c", "one"), failure(5, "d", "x")]],
      ]),
      specReport([
        ["A", "failed", [failure(3, "a", "x"), failure(4, "c", "two"), failure(9, "d", "x")]],
      ]),
    );
    expect(diagnostics.map(({ rule, kind }) => `${rule} ${kind}`)).toEqual([
      "a added",
      "b removed",
      "c changed",
    ]);
  });

  test("names stay text in Markdown", () => {
    const title = "`x` <b>@team</b>";
    const comparison = compareReports(
      specReport([[title, "failed"]]),
      specReport([[title, "passed"]]),
    );
    expect(comparisonAsMarkdown(comparison)).toContain(`- \`\` specs/a.md - ${title} \`\``);
  });
});

describe("reading reports", () => {
  test.each([
    ["{", /not a JSON report/],
    ["[]", /not an mdtest report/],
    ['{"version":2,"tests":[]}', /newer mdtest/],
    ['{"version":1,"summary":{},"tests":[{"file":1}]}', /`tests\.0\.file` is malformed/],
  ])("%s is refused", (text, message) => {
    expect(() => readReport(join(scratchFolder({ "r.json": text }), "r.json"))).toThrow(message);
  });

  test("kinds cannot be mixed", () => {
    const counts = { truePositives: 0, falsePositives: 0, falseNegatives: 0 };
    const summary = { files: 0, passed: 0, precision: 0, recall: 0, ...counts };
    const folder = scratchFolder({
      a: JSON.stringify(specReport([]).data),
      b: JSON.stringify({ version: 1, checker: { name: "x", version: "1" }, summary, files: [] }),
    });
    expect(() => readReportsOfOneKind([join(folder, "a"), join(folder, "b")])).toThrow(/same kind/);
  });
});

test("shards merge in order, and must not overlap", () => {
  const errors = [{ file: "c.md", line: 1, message: "m" }];
  const shards = [
    specReport([["B", "failed"]], "b.md", errors),
    specReport([["A", "passed"]], "a.md", errors),
  ];
  expect(mergeReports(shards).data).toMatchObject({
    summary: { passed: 1, failed: 1 },
    errors,
    tests: [{ file: "a.md" }, { file: "b.md" }],
  });
  expect(() => mergeReports([shards[0], shards[0]])).toThrow(/more than one report/);
});

describe("a baseline", () => {
  test("excuses only its own failures, and survives a partial update", () => {
    const folder = scratchFolder({ "a.md": "" });
    const baseline = join(folder, "known.txt");
    const run = (rows, updateBaseline = false) =>
      track(specReport(rows, join(folder, "a.md")), { baseline, updateBaseline });
    expect(() => run([])).toThrow(/--update-baseline/);
    run(
      [
        ["B", "failed"],
        ["A", "crashed"],
        ["C", "passed"],
      ],
      true,
    );
    expect(readFileSync(baseline, "utf8")).toBe("# mdtest baseline 1 specs\na.md\n  A\n  B\n");
    expect(
      run([
        ["A", "failed"],
        ["C", "failed"],
      ]).passed,
    ).toBe(false);
    const { passed, notes } = run([
      ["A", "passed"],
      ["B", "failed"],
    ]);
    expect([passed, notes.at(-1)]).toEqual([
      true,
      "Baseline: 0 new failures, 1 known, 1 now passing.",
    ]);
    run([["A", "passed"]], true);
    expect(readFileSync(baseline, "utf8")).toBe("# mdtest baseline 1 specs\na.md\n  B\n");
  });

  test.each([
    ["notes", /not a baseline/],
    ["# mdtest baseline 2 specs", /newer mdtest/],
    ["# mdtest baseline 1 conformance", /cannot serve a spec run/],
    ["# mdtest baseline 1 specs\n<<<<<<< HEAD", /:2: a merge conflict/],
  ])("%j is refused and not overwritten", (text, message) => {
    const baseline = join(scratchFolder({ known: text }), "known");
    expect(() => track(specReport([]), { baseline, updateBaseline: true })).toThrow(message);
    expect(readFileSync(baseline, "utf8")).toBe(text);
  });
});

test("a damaged line of history costs nothing else", () => {
  const folder = scratchFolder({ "a.md": "" });
  const record = join(folder, "history.jsonl");
  const report = specReport(
    [
      ["A", "passed"],
      ["B", "failed"],
      ["C", "skipped"],
    ],
    join(folder, "a.md"),
  );
  track(report, { record });
  appendFileSync(record, '{"version":7}\n{"version":1,"kin');
  track(report, { record });
  const { entries, problems } = readHistory(record);
  expect(entries.map(({ files }) => files)).toEqual([{ "a.md": [1, 2] }, { "a.md": [1, 2] }]);
  expect(entries[0].suite.revision).toMatch(/^sha256:/);
  expect(problems).toEqual([
    expect.stringMatching(/:2 .*newer/),
    expect.stringMatching(/:3: .*damaged/),
  ]);
});
