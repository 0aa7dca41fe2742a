import { basename, dirname } from "node:path";
import type { Checker, ReportedDiagnostic } from "../harness/checkers/checker.js";
import { groupBy } from "../harness/text.js";
import type { CaseError, CaseResult, Failure, Score } from "./reports.js";
import { countsWarnings, ignoredErrors, readStoredErrors, storedVersion } from "./stored.js";
import type { Case, Suite } from "./suite.js";

export function scoreCase(testCase: Case, errors: readonly CaseError[]): CaseResult {
  const { name, group, lines, marks } = testCase;
  const errorLines = new Set(errors.map((error) => error.line));
  const differences: Failure[] = [];
  const counts = { truePositives: 0, falsePositives: 0, falseNegatives: 0 };
  const differ = (line: number, kind: string, message: string): void => {
    differences.push({ line, kind, message, source: lines[line - 1] ?? "" });
  };

  for (const line of marks.required) {
    if (errorLines.has(line)) counts.truePositives++;
    else {
      counts.falseNegatives++;
      differ(line, "missing-error", "Expected an error");
    }
  }
  for (const { tag, lines: marked, allowsSeveral } of marks.groups) {
    const hits = marked.filter((line) => errorLines.has(line));
    const where = `one of lines ${marked.join(", ")} (tag \`${tag}\`)`;
    if (hits.length === 0) {
      counts.falseNegatives++;
      differ(marked[0], "missing-error", `Expected an error on ${where}`);
      continue;
    }
    counts.truePositives++;
    for (const line of allowsSeveral ? [] : hits.slice(1)) {
      counts.falsePositives++;
      differ(line, "unexpected-error", `Expected an error on only ${where}`);
    }
  }
  const allowed = new Set([...marks.required, ...marks.optional]);
  for (const { lines: marked } of marks.groups) marked.forEach((line) => allowed.add(line));
  for (const line of errorLines) {
    if (allowed.has(line)) continue;
    counts.falsePositives++;
    const found = errors.filter((error) => error.line === line);
    const described = found.map(({ rule, message }) => `[${rule}] ${message}`);
    differ(line, "unexpected-error", `Unexpected error: ${described.join("; ")}`);
  }

  return {
    name,
    group,
    passed: differences.length === 0,
    ...counts,
    differences: differences.sort((a, b) => a.line - b.line),
    diagnostics: errors.toSorted((a, b) => a.line - b.line),
  };
}

export function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

export function summarize(files: readonly CaseResult[]): Score["summary"] {
  const total = (key: "truePositives" | "falsePositives" | "falseNegatives"): number =>
    files.reduce((sum, file) => sum + (file[key] ?? 0), 0);
  const truePositives = total("truePositives");
  const falsePositives = total("falsePositives");
  const falseNegatives = total("falseNegatives");
  return {
    files: files.length,
    passed: files.filter((file) => file.passed).length,
    truePositives,
    falsePositives,
    falseNegatives,
    precision: ratio(truePositives, truePositives + falsePositives),
    recall: ratio(truePositives, truePositives + falseNegatives),
  };
}

/** Scores the output that the suite stores for a checker. Cases with none stored are left out. */
export function scoreStored(suite: Suite, name: string): Score {
  const files = suite.cases.flatMap((testCase) => {
    const errors = readStoredErrors(suite, name, testCase.name);
    return errors ? scoreCase(testCase, errors) : [];
  });
  const checker = { name, version: storedVersion(suite, name), stored: true };
  return { checker, summary: summarize(files), files };
}

function isError(checker: string, { severity }: ReportedDiagnostic): boolean {
  return severity === "warning" ? countsWarnings(checker) : severity !== "info";
}

/** Runs a checker on the suite's files in place. */
export async function scoreLive(suite: Suite, checker: Checker): Promise<Score> {
  const { name } = checker;
  if (!checker.checkDirectory) {
    throw new Error(`The checker \`${name}\` has no \`checkDirectory\`, which conformance needs.`);
  }
  const version = await checker.version();
  const names = suite.cases.map((testCase) => testCase.name);
  const diagnostics = await checker.checkDirectory(suite.testsFolder, names);
  const inSuite = ({ path }: ReportedDiagnostic): boolean =>
    [".", suite.testsFolder].includes(dirname(path));
  const byFile = groupBy(
    diagnostics.filter((diagnostic) => inSuite(diagnostic) && isError(name, diagnostic)),
    ({ path }) => basename(path),
  );
  const files = suite.cases.map((testCase) => {
    const ignored = ignoredErrors(suite, name, testCase.name);
    const errors = (byFile.get(testCase.name) ?? [])
      .filter(({ rule, message }) => !ignored.some((text) => `${message} [${rule}]`.includes(text)))
      .map(({ line, rule, message }) => ({ line, rule, message }));
    return scoreCase(testCase, errors);
  });
  return { checker: { name, version }, summary: summarize(files), files };
}
