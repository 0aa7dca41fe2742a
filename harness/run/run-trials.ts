import type { CheckOutcome, CheckRequest } from "../checkers/checker.js";
import { isNotebook, type SpecTest } from "../spec/model.js";
import { groupBy } from "../text.js";
import { judge, plainVerdict, type Trial, type Verdict } from "./judge.js";
import type { OutcomeCache } from "./outcome-cache.js";

export interface Judged extends Trial {
  readonly verdict: Verdict;
  /** Undefined if the test was not for checking. */
  readonly request: CheckRequest | undefined;
  /** Whether the checker ran, rather than its earlier answer being used. */
  readonly wasChecked: boolean;
}

export interface TrialOptions {
  /** Whether to install the dependencies of tests that have some, rather than skip those tests. */
  readonly external: boolean;
  readonly cache: OutcomeCache | undefined;
  readonly onJudged: ((judged: Judged) => void) | undefined;
}

export async function runTrials(
  trials: readonly Trial[],
  { external, cache, onJudged }: TrialOptions,
): Promise<Map<Trial, Judged>> {
  const results = new Map<Trial, Judged>();
  const settle = (
    trial: Trial,
    verdict: Verdict,
    request?: CheckRequest,
    wasChecked = false,
  ): void => {
    const judged = { ...trial, verdict, request, wasChecked };
    results.set(trial, judged);
    onJudged?.(judged);
  };
  for (const [checker, own] of groupBy(trials, (trial) => trial.checker)) {
    const asked: Trial[] = [];
    const requests: CheckRequest[] = [];
    const remembered = new Map<Trial, [CheckRequest, CheckOutcome]>();
    for (const trial of own) {
      const request = await requestFor(trial, external);
      const known = "status" in request ? undefined : cache?.get(checker.name, request);
      if ("status" in request) settle(trial, request);
      else if (known) remembered.set(trial, [request, known]);
      else {
        asked.push(trial);
        requests.push(request);
      }
    }
    const receive = (index: number, outcome: CheckOutcome): void => {
      if (results.has(asked[index])) return;
      cache?.set(checker.name, requests[index], outcome);
      settle(asked[index], judge(asked[index], outcome), requests[index], true);
    };
    const checking = asked.length > 0 ? checker.check(requests, receive) : [];
    for (const [trial, [request, outcome]] of remembered)
      settle(trial, judge(trial, outcome), request);
    (await checking).forEach((outcome, index) => receive(index, outcome));
  }
  return results;
}

/** What to ask the checker, or else the verdict of a test that is not checked. */
async function requestFor(
  { spec, test, checker, compareSnapshots }: Trial,
  external: boolean,
): Promise<CheckRequest | Verdict> {
  const { environment, directives } = test;
  if (directives.skip !== undefined) return plainVerdict("skipped", [], directives.skip);
  if (test.files.length === 0)
    return plainVerdict("skipped", [], `None of its blocks is for ${checker.name}.`);
  const libraryPaths = [...spec.libraryPaths];
  if (environment.dependencies.length > 0) {
    if (!external) return plainVerdict("skipped", [], "It has dependencies: run with --external.");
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

/** A notebook's JSON may split the word over several strings. */
function mayHaveSnapshots({ directives, files }: SpecTest): boolean {
  return (
    directives.snapshotDiagnostics ||
    files.some((file) => file.text.includes("snapshot") || isNotebook(file))
  );
}
