import { isFailing } from "../harness/run/results.js";
import type { Judged } from "../harness/run/run-trials.js";
import type { Runner } from "../harness/run/runner.js";
import type { Selected } from "../harness/run/select.js";
import { tuneForSpecs } from "./tune-for-specs.js";

export interface Progress {
  readonly total: number;
  done: number;
  failed: number;
  file: string;
}

/** A shorter run is over before the view could load. */
const VIEW_DELAY_MS = 800;

/** By then the workers have loaded their compiled code, which V8 refuses once its flags change. */
const TESTS_BEFORE_TUNING = 30;

/** Runs tests, and shows how far they are if that takes a while and stderr is a terminal. */
export async function runWithProgress(
  runner: Runner,
  selected: readonly Selected[],
): Promise<Judged[]> {
  const progress: Progress = {
    total: selected.length * runner.checkers.length,
    done: 0,
    failed: 0,
    file: "",
  };
  let shown: Promise<() => void> | undefined;
  const show = (): void => {
    shown = import("./views/progress-view.js").then(({ showProgress }) => showProgress(progress));
  };
  const isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb" && !process.env.CI;
  const timer = isTerminal ? setTimeout(show, VIEW_DELAY_MS) : undefined;
  try {
    return await runner.run(selected, ({ spec, verdict }) => {
      if (++progress.done === TESTS_BEFORE_TUNING) tuneForSpecs();
      if (isFailing(verdict)) progress.failed++;
      progress.file = spec.file;
    });
  } finally {
    clearTimeout(timer);
    (await shown)?.();
  }
}
