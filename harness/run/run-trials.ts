import type { CheckOutcome, CheckRequest } from "../checkers/checker.js";
import type { SpecTest } from "../spec/model.js";
import { judge, plainVerdict, type Trial, type Verdict } from "./judge.js";

export interface Judged extends Trial {
  readonly verdict: Verdict;
}

export interface TrialOptions {
  readonly libraryPaths: readonly string[];
  /** Whether to install the dependencies of tests that have some, rather than skip those tests. */
  readonly external: boolean;
  onJudged?(judged: Judged): void;
}

/** Checks and judges trials. The results come in the same order. */
export async function runTrials(
  trials: readonly Trial[],
  options: TrialOptions,
): Promise<Judged[]> {
  const results = new Map<Trial, Judged>();
  const settle = (trial: Trial, verdict: Verdict): void => {
    const judged = { ...trial, verdict };
    results.set(trial, judged);
    options.onJudged?.(judged);
  };
  for (const checker of new Set(trials.map((trial) => trial.checker))) {
    const asked: Trial[] = [];
    const requests: CheckRequest[] = [];
    for (const trial of trials.filter((each) => each.checker === checker)) {
      const request = await requestFor(trial, options);
      if ("status" in request) settle(trial, request);
      else {
        asked.push(trial);
        requests.push(request);
      }
    }
    const receive = (index: number, outcome: CheckOutcome): void => {
      if (!results.has(asked[index])) settle(asked[index], judge(asked[index], outcome));
    };
    const outcomes = asked.length > 0 ? await checker.check(requests, receive) : [];
    asked.forEach((_, index) => receive(index, outcomes[index]));
  }
  return trials.map((trial) => results.get(trial) as Judged);
}

/** What to ask the checker, or else the verdict of a test that is not checked. */
async function requestFor(
  { spec, test, compareSnapshots }: Trial,
  options: TrialOptions,
): Promise<CheckRequest | Verdict> {
  const { environment, directives } = test;
  if (directives.skip !== undefined) return plainVerdict("skipped", [], directives.skip);
  const libraryPaths = [...options.libraryPaths];
  if (environment.dependencies.length > 0) {
    if (!options.external)
      return plainVerdict("skipped", [], "It has dependencies: run with --external.");
    const { installSpecDependencies } = await import("./dependencies.js");
    try {
      libraryPaths.push(await installSpecDependencies(spec.path, environment));
    } catch (error) {
      return plainVerdict("crashed", [
        { line: test.line, kind: "crash", message: (error as Error).message },
      ]);
    }
  }
  const files = test.files.map(({ path, text, checked }) => ({ path, text, checked }));
  return { files, environment, libraryPaths, render: compareSnapshots && mayHaveSnapshots(test) };
}

function mayHaveSnapshots({ directives, files }: SpecTest): boolean {
  return (
    directives.snapshotDiagnostics ||
    files.some(({ text }) => text.includes("snapshot") || text.includes('"cells"'))
  );
}
