import { printable } from "../../checker/index.js";
import type { RunReport } from "../run/results.js";
import { NO_COLORS } from "./colors.js";
import { failureLines, isSnapshotFailure } from "./failure-text.js";
import { summaryText } from "./summary.js";

function annotation(file: string, line: number, title: string, message: string): string {
  const property = (text: string): string =>
    printable(text).replace(/[%\n:,]/g, encodeURIComponent);
  return `::error file=${property(file)},line=${line},title=${property(title)}::${printable(message).replace(/[%\n]/g, encodeURIComponent)}\n`;
}

/** Workflow commands, which GitHub shows on the lines of a pull request. */
export function githubReport({ errors, tests, summary }: RunReport): string {
  const failures = tests.flatMap(({ file, name, checker, failures }) =>
    failures.map((failure) => {
      const diff = isSnapshotFailure(failure)
        ? failureLines(file, failure, NO_COLORS).slice(1)
        : [];
      return annotation(
        file,
        failure.line,
        checker ? `${name} (${checker})` : name,
        [failure.message, ...diff].join("\n"),
      );
    }),
  );
  const problems = errors.map(({ file, line, message }) =>
    annotation(file, line, "Malformed spec", message),
  );
  return `${[...problems, ...failures].join("")}${summaryText(summary, errors.length)}\n`;
}
