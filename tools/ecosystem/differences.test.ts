import { expect, test } from "vitest";
import { differencesBetween, errorAgreement, parseFindings } from "./differences.js";
import { formatReport } from "./report.js";

const before = parseFindings(`a.py:1:1: error[one] same
a.py:2:1: error[one] old words
a.py:3:1: error[two] gone
a.py:3:9: error[two] gone again
a.py:4:1: warning[three] gone too
Found 5 diagnostics`);
const after = parseFindings(`a.py:1:7: error[one] same
a.py:2:1: error[one] new words
a.py:3:1: error[one] another rule
b.py:1:1: error[one] another file`);
const differences = differencesBetween(before, after);

test("findings are compared by file, line and rule", () => {
  expect(differences.shared.map(({ place }) => place)).toEqual(["a.py:1", "a.py:2"]);
  expect(differences.added.map(({ message }) => message)).toEqual(["another rule", "another file"]);
  expect(differences.removed.map(({ message }) => message)).toEqual(["gone", "gone too"]);
  expect(differences.changed.flat().map(({ message }) => message)).toEqual([
    "old words",
    "new words",
  ]);
});

test("agreement counts errors only", () => {
  expect(errorAgreement([differences])).toEqual({ precision: 2 / 4, recall: 2 / 3 });
});

test("the report counts by project and by rule", () => {
  const usage = { wallSeconds: 1, peakMebibytes: 64 };
  const report = formatReport("old", "new", [
    { name: "demo", differences, old: usage, new: usage },
  ]);
  expect(report).toContain(
    "| demo | 2 | 2 | 2 | 1 | 50.0% | 66.7% | 1.00 s, 64 MiB | 1.00 s, 64 MiB |",
  );
  expect(report).toContain("| two | 0 | 0 | 1 | 0 |");
});
