import { sep } from "node:path";
import type { Target } from "../../harness/run/find-specs.js";
import { OutcomeCache } from "../../harness/run/outcome-cache.js";
import { isFailing, type SpecProblem } from "../../harness/run/results.js";
import type { Judged } from "../../harness/run/run-trials.js";
import type { Runner } from "../../harness/run/runner.js";
import { type Selected, selectTests } from "../../harness/run/select.js";
import type { SpecFile } from "../../harness/run/spec-file.js";
import { groupBy } from "../../harness/text.js";

/** What a rerun found that is worth telling. */
export interface News {
  readonly judged: readonly Judged[];
  readonly errors: readonly SpecProblem[];
}

export type RunTests = (selected: readonly Selected[]) => Promise<Judged[]>;

/** The latest result of every test, kept up to date as files change. */
export class LiveResults {
  filter: string | undefined;
  private readonly specs = new Map<string, SpecFile | SpecProblem>();
  private readonly results = new Map<string, readonly Judged[]>();
  /** The tests that `PATH:LINE` meant at the start. Lines move, so names stand for them. */
  private readonly pinned = new Map<string, ReadonlySet<string>>();

  constructor(
    readonly runner: Runner,
    private readonly runTests: RunTests = (selected) => runner.run(selected),
  ) {
    this.filter = runner.options.filter;
    runner.cache = new OutcomeCache();
  }

  get all(): News {
    const specs = [...this.specs].sort(([a], [b]) => (a < b ? -1 : 1));
    return {
      judged: specs.flatMap(([path]) => this.results.get(path) ?? []),
      errors: specs.flatMap(([, spec]) => ("message" in spec ? spec : [])),
    };
  }

  get loadedSpecs(): SpecFile[] {
    return [...this.specs.values()].flatMap((spec) => ("message" in spec ? [] : spec));
  }

  /** Reads every spec again. With `afresh`, no earlier answer of a checker is used. */
  async runAll(afresh: boolean): Promise<News> {
    if (afresh) this.runner.cache?.clear();
    this.specs.clear();
    await this.reload(this.runner.suite.existingTargets());
    return this.all;
  }

  async runFailures(): Promise<News> {
    const failing = this.all.judged.filter(({ verdict }) => isFailing(verdict));
    const bySection = groupBy(failing, ({ spec, test }) => `${test.line} ${spec.path}`);
    const selected = [...bySection.values()].flatMap(([{ spec, test }]) =>
      this.select(spec).filter((each) => each.test.line === test.line),
    );
    for (const run of failing)
      if (run.request) this.runner.cache?.delete(run.checker.name, run.request);
    const judged = await this.runTests(selected);
    for (const [path, own] of groupBy(judged, ({ spec }) => spec.path)) {
      const others =
        this.results.get(path)?.filter(({ test }) => !bySection.has(`${test.line} ${path}`)) ?? [];
      this.results.set(
        path,
        [...others, ...own].sort((a, b) => a.test.line - b.test.line),
      );
    }
    return { judged, errors: this.all.errors };
  }

  /** Reruns what these changed files affect. Gives undefined if they change nothing. */
  async refresh(changed: ReadonlySet<string>): Promise<News | undefined> {
    const targets = this.runner.suite.existingTargets();
    const present = new Set(targets.map(({ path }) => path));
    const gone = [...this.specs.keys()].filter((path) => !present.has(path));
    for (const path of gone) this.specs.delete(path);
    const isInside = (folder: string, suffix: RegExp): boolean =>
      [...changed].some((path) => path.startsWith(folder + sep) && suffix.test(path));
    const importers = this.loadedSpecs.filter(({ libraryPaths }) =>
      libraryPaths.some((folder) => isInside(folder, /\.(pyi?|typed)$/)),
    );
    const snapshotted = this.loadedSpecs.filter((spec) =>
      isInside(spec.snapshotFolder(), /\.snap$/),
    );
    if (importers.length > 0) this.runner.cache?.clear();
    const affected = new Set([
      ...changed,
      ...[...importers, ...snapshotted].map(({ path }) => path),
    ]);
    const news = await this.reload(
      targets.filter(({ path }) => affected.has(path) || !this.specs.has(path)),
    );
    return news.judged.length + news.errors.length + gone.length > 0 ? news : undefined;
  }

  private async reload(targets: readonly Target[]): Promise<News> {
    const errors: SpecProblem[] = [];
    const before = new Set<string>();
    const replaced: Judged[] = [];
    const selected = targets.flatMap((target) => {
      const earlier = this.specs.get(target.path);
      const spec = this.runner.suite.load(target);
      for (const run of (earlier && this.results.get(target.path)) ?? []) {
        before.add(digestOf(run));
        // A spec is often malformed or empty for a moment, and then has the same tests again.
        if ("tests" in spec && spec.tests.length > 0) replaced.push(run);
      }
      this.specs.set(target.path, spec);
      this.results.delete(target.path);
      if ("message" in spec) {
        if (JSON.stringify(spec) !== JSON.stringify(earlier && "message" in earlier && earlier))
          errors.push(spec);
        return [];
      }
      if (target.lines && !this.pinned.has(spec.path)) {
        this.pinned.set(
          spec.path,
          new Set(selectTests(spec, target.lines, undefined).map(({ name }) => name)),
        );
      }
      return this.select(spec);
    });
    const judged = await this.runTests(selected);
    for (const [path, own] of groupBy(judged, ({ spec }) => spec.path)) this.results.set(path, own);
    this.forget(replaced, judged);
    return { judged: judged.filter((run) => run.wasChecked || !before.has(digestOf(run))), errors };
  }

  /** Drops the answers for drafts that are gone, so that a long watch stays small. */
  private forget(earlier: readonly Judged[], current: readonly Judged[]): void {
    const keyOf = ({ checker, request }: Judged): string => JSON.stringify([checker.name, request]);
    const kept = new Set(current.map(keyOf));
    for (const run of earlier) {
      if (run.request && !kept.has(keyOf(run)))
        this.runner.cache?.delete(run.checker.name, run.request);
    }
  }

  private select(spec: SpecFile): Selected[] {
    const tests = selectTests(spec, undefined, this.filter).filter(
      ({ name }) => this.pinned.get(spec.path)?.has(name) ?? true,
    );
    return tests.map((test) => ({ spec, test }));
  }
}

/** Equal for a section that has only moved. */
function digestOf({ spec, test, checker, verdict }: Judged): string {
  const failures = verdict.failures.map(({ message, expected, actual }) => [
    message,
    expected,
    actual,
  ]);
  return JSON.stringify([
    spec.path,
    test.name,
    checker.name,
    verdict.status,
    failures,
    test.files.map(({ text }) => text),
  ]);
}
