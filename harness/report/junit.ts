import { printable } from "../../checker/index.js";
import { isFailing, type RunReport, type SpecProblem, type TestResult } from "../run/results.js";
import { groupBy } from "../text.js";
import { NO_COLORS } from "./colors.js";
import { failureLines } from "./failure-text.js";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** XML cannot hold control characters or non-characters, even as entities. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]|\p{Cs}/gu, "\ufffd")
    .replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function element(
  name: string,
  attributes: Readonly<Record<string, string | number>>,
  content = "",
): string {
  const spelled = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${escaped(String(value)).replaceAll("\n", "&#10;")}"`,
  );
  return content === ""
    ? `<${name}${spelled.join("")}/>`
    : `<${name}${spelled.join("")}>${content}</${name}>`;
}

function asCrash({ file, line, message }: SpecProblem): TestResult {
  return {
    file,
    line,
    name: file,
    status: "crashed",
    failures: [{ line, kind: "crash", message }],
  };
}

function testCase(test: TestResult): string {
  const { file, line, status, failures, checker, reason = "" } = test;
  let content = "";
  if (isFailing(test)) {
    const text = failures.flatMap((failure) => failureLines(file, failure, NO_COLORS)).join("\n");
    content = element(
      status === "crashed" ? "error" : "failure",
      { type: failures[0].kind, message: failures[0].message },
      escaped(text),
    );
  } else if (status !== "passed") {
    content = element("skipped", {
      message: status === "known-bug" ? `Known bug: ${reason}` : reason,
    });
  }
  return `\n    ${element("testcase", { name: checker ? `${test.name} (${checker})` : test.name, classname: file, file, line }, content)}`;
}

function counts(tests: readonly TestResult[]): Record<string, number> {
  const count = (...statuses: string[]): number =>
    tests.filter(({ status }) => statuses.includes(status)).length;
  return {
    tests: tests.length,
    failures: count("failed"),
    errors: count("crashed"),
    skipped: count("skipped", "known-bug"),
  };
}

/** A suite for each spec. A malformed spec is a suite with one error. */
export function junitReport(report: RunReport): string {
  const tests = [...report.tests, ...report.errors.map(asCrash)];
  const suites = [...groupBy(tests, ({ file }) => file)].map(
    ([name, own]) =>
      `\n  ${element("testsuite", { name, ...counts(own) }, `${own.map(testCase).join("")}\n  `)}`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", { name: "mdtest", ...counts(tests) }, `${suites.join("")}\n`)}\n`;
}
