import { printable } from "../checker/index.js";
import { colorsFor, paintDiffLine } from "../harness/report/colors.js";
import { diffLines } from "../harness/report/diff.js";
import { summaryText } from "../harness/report/summary.js";
import { OutcomeCache } from "../harness/run/outcome-cache.js";
import { isSuccess } from "../harness/run/results.js";
import { withRunner } from "../harness/run/runner.js";
import { counted } from "../harness/text.js";
import type { Change } from "../harness/update/change.js";
import { planChanges } from "../harness/update/update.js";
import { EXIT_UNABLE } from "./exit-codes.js";
import { runWithProgress } from "./progress.js";
import { EVERYTHING, type Reviewed, reviewOnTerminal } from "./review/interact.js";
import { DIFF_CONTEXT, kindLabel } from "./review/layout.js";
import { type RunFlags, runOptions } from "./run-flags.js";
import { say } from "./update-messages.js";

export function review(paths: readonly string[], flags: RunFlags): Promise<number> {
  return withRunner(runOptions(paths, flags), async (runner) => {
    runner.cache = new OutcomeCache();
    const { selected, errors } = runner.suite.select();
    const first = await runWithProgress(runner, selected);
    const { changes, notes } = planChanges(runner.suite, first, EVERYTHING);
    let outcome: Reviewed = { judged: first, isWritten: true };
    if (process.stdin.isTTY && process.stdout.isTTY)
      outcome = await reviewOnTerminal(runner, first);
    else printChanges(changes);
    say([
      ...notes,
      ...errors.map(({ file, line, message }) => `error: ${file}:${line}: ${message}`),
    ]);
    const report = runner.report(outcome.judged, errors);
    process.stdout.write(`${summaryText(report.summary, errors.length)}\n`);
    return outcome.isWritten ? Number(!isSuccess(report)) : EXIT_UNABLE;
  });
}

function printChanges(changes: readonly Change[]): void {
  const colors = colorsFor(process.stdout);
  const lines = changes.flatMap((change) => [
    printable(`${change.spec.file}:${change.line}: ${kindLabel(change)} in ${change.test.name}`),
    ...diffLines(change.before, change.after, DIFF_CONTEXT).map((line) =>
      paintDiffLine(line, colors),
    ),
    "",
  ]);
  const advice = `${counted(changes.length, "difference")} to review. Nothing was written: accepting needs a terminal.`;
  process.stdout.write(
    `${[...lines, changes.length > 0 ? advice : "There is nothing to review."].join("\n")}\n`,
  );
}
