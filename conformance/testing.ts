import { type Failure, parseReport, type Report } from "./reports.js";

/** A spec report for tests, from `[title, status, failures]` rows of one file. */
export function specReport(
  rows: readonly [title: string, status: string, failures?: Failure[]][],
  file = "specs/a.md",
  errors: readonly unknown[] = [],
): Report {
  const tests = rows.map(([title, status, failures = []], index) => {
    return {
      file,
      line: index + 1,
      name: `${file.split("/").at(-1)} - ${title}`,
      status,
      failures,
    };
  });
  const passed = tests.filter(({ status }) => status === "passed").length;
  const summary = { passed, failed: tests.length - passed };
  return parseReport("report", { version: 1, summary, errors, tests });
}
