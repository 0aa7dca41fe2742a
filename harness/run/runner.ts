import type { Checker } from "../checkers/checker.js";
import { createChecker } from "../checkers/create-checker.js";
import { EMBEDDED } from "../checkers/names.js";
import { testForChecker } from "../spec/files.js";
import type { Trial } from "./judge.js";
import type { OutcomeCache } from "./outcome-cache.js";
import {
  type CheckerInfo,
  type RunReport,
  type SpecProblem,
  summarize,
  type TestResult,
} from "./results.js";
import { type Judged, runTrials } from "./run-trials.js";
import { type Selected, shuffled } from "./select.js";
import { Suite, type SuiteOptions } from "./suite.js";

export interface RunOptions extends SuiteOptions {
  /** By default, those of `mdtest.toml`, or else the embedded one. */
  readonly checkers?: readonly string[] | undefined;
  /** Whether to compare the text of snapshots; true by default. */
  readonly snapshots?: boolean | undefined;
  /** Whether to install dependencies, and run the tests that have them. */
  readonly external?: boolean | undefined;
  readonly jobs?: number | undefined;
  /** The limit for one test. */
  readonly timeoutSeconds?: number | undefined;
  /** A seed for the order in which tests are checked. */
  readonly shuffle?: number | undefined;
}

/** Runs a suite's tests, as often as needed, on checkers that stay warm until `close`. */
export class Runner {
  /** Set this to check again only what has changed. */
  cache: OutcomeCache | undefined;

  private constructor(
    readonly options: RunOptions,
    readonly suite: Suite,
    readonly checkers: readonly Checker[],
    private readonly checkerInfo: readonly CheckerInfo[],
  ) {}

  /** Throws if the configuration is unusable, or a checker is missing. */
  static async open(options: RunOptions): Promise<Runner> {
    const suite = new Suite(options);
    const checkers: Checker[] = [];
    const info: CheckerInfo[] = [];
    for (const name of new Set(options.checkers ?? suite.project?.checkers ?? [EMBEDDED])) {
      const checker = await createChecker(name, suite.project, suite.cwd, options);
      checker.warmUp?.();
      checkers.push(checker);
      info.push({ name, version: await checker.version() });
    }
    return new Runner(options, suite, checkers, info);
  }

  /** One result for each test and checker, in the order of `selected`. */
  async run(selected: readonly Selected[], onJudged?: (judged: Judged) => void): Promise<Judged[]> {
    const { snapshots = true, external = false, shuffle } = this.options;
    const trials = selected.flatMap(({ spec, test }) =>
      this.checkers.map((checker): Trial => ({
        spec,
        test: testForChecker(test, checker.name),
        checker,
        compareSnapshots: snapshots && checker.rendersSnapshots === true,
      })),
    );
    const order = shuffle === undefined ? trials : shuffled(trials, shuffle);
    const judged = await runTrials(order, { external, cache: this.cache, onJudged });
    return trials.map((trial) => judged.get(trial) as Judged);
  }

  report(judged: readonly Judged[], errors: readonly SpecProblem[]): RunReport {
    const isSingle = this.checkers.length === 1;
    const tests = judged.map(({ spec, test, checker, verdict }): TestResult => ({
      file: spec.file,
      line: test.line,
      name: test.name,
      status: verdict.status,
      variant: test.variant,
      checker: isSingle ? undefined : checker.name,
      reason: verdict.reason,
      failures: verdict.failures,
    }));
    const checkers = isSingle ? { checker: this.checkerInfo[0] } : { checkers: this.checkerInfo };
    return { version: 1, ...checkers, summary: summarize(tests), errors, tests };
  }

  async close(): Promise<void> {
    for (const checker of this.checkers) await checker.close?.();
  }
}

export async function withRunner<T>(
  options: RunOptions,
  use: (runner: Runner) => Promise<T>,
): Promise<T> {
  const runner = await Runner.open(options);
  try {
    return await use(runner);
  } finally {
    await runner.close();
  }
}

/** Runs specs as `mdtest run` does, and gives its JSON report. Writes nothing. */
export function runSpecs(options: RunOptions = {}): Promise<RunReport> {
  return withRunner(options, async (runner) => {
    const { selected, errors } = runner.suite.select();
    return runner.report(await runner.run(selected), errors);
  });
}
