import { colorsFor } from "../../harness/report/colors.js";
import type { Judged } from "../../harness/run/run-trials.js";
import type { Runner } from "../../harness/run/runner.js";
import { counted } from "../../harness/text.js";
import { applyChanges } from "../../harness/update/apply.js";
import type { Change } from "../../harness/update/change.js";
import { planChanges, runAgain } from "../../harness/update/update.js";
import { describeApplied, say } from "../update-messages.js";
import { openEditor } from "./editor.js";
import { type Screen, tally } from "./screen.js";
import { changesDecided, identityOf, pendingItems, startReview } from "./state.js";

export const EVERYTHING = { assertions: true, snapshots: true };

export interface Reviewed {
  /** The results once the accepted changes are made. */
  readonly judged: readonly Judged[];
  readonly isWritten: boolean;
}

/** Lets the user go through a run's differences, and writes those that are accepted. */
export async function reviewOnTerminal(
  runner: Runner,
  first: readonly Judged[],
): Promise<Reviewed> {
  let judged = first;
  const changesNow = (): Change[] => planChanges(runner.suite, judged, EVERYTHING).changes;
  let screen: Screen = { review: startReview(changesNow()) };
  if (screen.review.items.length === 0) {
    say(["There is nothing to review."]);
    return { judged, isWritten: true };
  }
  // Ink draws no frames where it finds these, but here a person is at the terminal.
  for (const variable of ["CI", "CONTINUOUS_INTEGRATION"]) delete process.env[variable];
  const { showReview } = await import("../views/review-view.js");
  while ((screen = await showReview(screen, colorsFor(process.stdout))).exit === "edit") {
    const { review, sideBySide } = screen;
    const [{ change }] = pendingItems(review);
    try {
      openEditor(change.spec.path, change.line);
      judged = await runAgain(runner, judged, new Set([change.spec.path]));
      screen = { review: startReview(changesNow(), review), sideBySide };
    } catch (error) {
      screen = { review, sideBySide, notice: (error as Error).message };
    }
  }
  if (screen.exit === "abort") {
    say(["Nothing was written."]);
    return { judged, isWritten: true };
  }
  const applied = applyChanges(changesDecided(screen.review, "accept"));
  say([tally(screen.review), ...describeApplied(runner.suite, applied)]);
  judged = await runAgain(runner, judged, new Set(applied.written.map(({ spec }) => spec.path)));
  const seen = new Set(screen.review.items.map(({ change }) => identityOf(change)));
  const unseen = changesNow().filter((change) => !seen.has(identityOf(change))).length;
  if (unseen > 0) say([`That led to ${counted(unseen, "further difference")}: review again.`]);
  return { judged, isWritten: applied.problems.size === 0 };
}
