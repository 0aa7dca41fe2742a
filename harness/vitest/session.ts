import { dirname } from "node:path";
import { Projects } from "../config/project.js";
import { NO_COLORS } from "../report/colors.js";
import { failureLines, isSnapshotFailure } from "../report/failure-text.js";
import { type Failure, isFailing, type SpecProblem } from "../run/results.js";
import type { Judged } from "../run/run-trials.js";
import { Runner, type RunOptions } from "../run/runner.js";
import type { SpecFile } from "../run/spec-file.js";
import { applyChanges } from "../update/apply.js";
import type { Change } from "../update/change.js";
import { planChanges } from "../update/update.js";

export type PluginOptions = Pick<
  RunOptions,
  "checkers" | "snapshots" | "external" | "timeoutSeconds" | "library" | "venv"
>;

/** The parts of Vitest's test context that are used here. */
interface TestContext {
  skip(note?: string): void;
  readonly expect: { getState(): { snapshotState?: { snapshotUpdateState?: string } } };
}

/** Without isolation, a Vitest worker keeps these from file to file, and their checkers stay warm. */
const runners = new Map<string, Promise<Runner>>();

/** One spec, while Vitest runs its tests. */
export class SpecSession {
  private readonly accepted: Change[] = [];

  private constructor(
    private readonly runner: Runner,
    private readonly path: string,
    private readonly spec: SpecFile | SpecProblem,
  ) {}

  static async open(path: string, options: PluginOptions): Promise<SpecSession> {
    const key = JSON.stringify([new Projects(String).at(dirname(path)), options]);
    const external = options.external ?? process.env.MDTEST_EXTERNAL === "1";
    const opening =
      runners.get(key) ?? Runner.open({ ...options, external, paths: [path], jobs: 1 });
    runners.set(key, opening);
    const runner = await opening;
    return new SpecSession(runner, path, runner.suite.load({ path, root: process.cwd() }));
  }

  async run(index: number, context: TestContext): Promise<void> {
    const { spec, runner } = this;
    if ("message" in spec) throw this.errorAt(spec.line, spec.message);
    const test = spec.tests[index];
    const judged = await runner.run([{ spec, test }]);
    const isUpdating = context.expect.getState().snapshotState?.snapshotUpdateState === "all";
    const isUpdated = isUpdating && (await this.acceptSnapshots(spec, judged));
    const errors = judged
      .filter(({ verdict }) => isFailing(verdict))
      .flatMap(({ checker, verdict }) =>
        verdict.failures
          .filter((failure) => !(isUpdated && isSnapshotFailure(failure)))
          .map((failure) => this.errorFor(spec, failure, checker.name)),
      );
    if (errors.length > 0) throw errors.length === 1 ? errors[0] : errors;
    const [{ verdict }] = judged;
    if (
      judged.every((run) => run.verdict.status === "skipped" || run.verdict.status === "known-bug")
    ) {
      context.skip(
        verdict.status === "known-bug" ? `Known bug: ${verdict.reason}` : verdict.reason,
      );
    }
  }

  /** Writes the snapshots of `vitest -u`, all at once, since each would move the lines of the next. */
  finish(): void {
    const { problems } = applyChanges(this.accepted.splice(0));
    for (const [path, problem] of problems) throw new Error(`${path} was not written: ${problem}.`);
  }

  private async acceptSnapshots(spec: SpecFile, judged: readonly Judged[]): Promise<boolean> {
    if (judged.every(({ verdict }) => verdict.snapshots.length === 0)) return false;
    const { line, variant } = judged[0].test;
    const cells = spec.tests.filter((test) => test.line === line).map((test) => ({ spec, test }));
    const section = variant === undefined ? judged : await this.runner.run(cells);
    const { changes, notes } = planChanges(this.runner.suite, section, {
      snapshots: true,
      assertions: false,
    });
    if (this.accepted.every(({ test }) => test.line !== line)) this.accepted.push(...changes);
    return notes.length === 0;
  }

  private errorFor({ file }: SpecFile, failure: Failure, checker: string): Error {
    const text = failureLines(file, failure, NO_COLORS).join("\n");
    return this.errorAt(
      failure.line,
      this.runner.checkers.length > 1 ? `(${checker}) ${text}` : text,
    );
  }

  /** Vitest takes `stacks` as they are, where it would send `stack` through a source map. */
  private errorAt(line: number, message: string): Error {
    const stacks = [{ method: "", file: this.path, line, column: 1 }];
    return Object.assign(new Error(message), {
      name: "SpecFailure",
      stack: `SpecFailure: ${message}\n    at ${this.path}:${line}:1`,
      stacks,
    });
  }
}
