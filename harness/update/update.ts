import type { Judged } from "../run/run-trials.js";
import type { Runner } from "../run/runner.js";
import type { Selected } from "../run/select.js";
import type { Suite } from "../run/suite.js";
import { groupBy } from "../text.js";
import { type Applied, applyChanges, pathOf } from "./apply.js";
import { planAssertions } from "./assertion-changes.js";
import type { Change, Plan } from "./change.js";
import { failedSections } from "./sections.js";
import { planSnapshots } from "./snapshot-changes.js";
import { withRenames } from "./unreferenced.js";

export interface UpdateKinds {
  readonly assertions: boolean;
  readonly snapshots: boolean;
}

export interface Updated extends Applied {
  /** The results once the changes are made. */
  readonly judged: readonly Judged[];
  readonly notes: readonly string[];
}

/** A new comment moves the lines that messages and snapshots mention, which takes a few rounds to settle. */
const MAX_ROUNDS = 6;

/** All that could be changed after a run, in the order of the specs. */
export function planChanges(suite: Suite, judged: readonly Judged[], kinds: UpdateKinds): Plan {
  const plan: Plan = { changes: [], notes: [] };
  for (const section of failedSections(judged, plan.notes)) {
    if (kinds.assertions) planAssertions(section, plan);
    if (kinds.snapshots) planSnapshots(section, plan);
  }
  const changes = withRenames(suite, plan.changes);
  changes.sort((a, b) =>
    a.spec.path === b.spec.path ? a.line - b.line : a.spec.path < b.spec.path ? -1 : 1,
  );
  return { changes, notes: [...new Set(plan.notes)] };
}

/** Writes changes and runs their specs again, until nothing more can be changed. */
export async function updateSpecs(
  runner: Runner,
  first: readonly Judged[],
  kinds: UpdateKinds,
): Promise<Updated> {
  const written: Change[] = [];
  const problems = new Map<string, string>();
  let judged = first;
  for (let round = 1; ; round++) {
    const { changes, notes } = planChanges(runner.suite, judged, kinds);
    const possible = changes.filter((change) => !problems.has(pathOf(change)));
    // A snapshot shows comments and line numbers, so it waits for its section's assertions.
    const sectionOf = ({ spec, test }: Change): string => `${test.line} ${spec.path}`;
    const unsettled = new Set(possible.filter(({ kind }) => kind === "assertion").map(sectionOf));
    const due = possible.filter(
      (change) => change.kind === "assertion" || !unsettled.has(sectionOf(change)),
    );
    if (due.length === 0 || round > MAX_ROUNDS) return { judged, written, problems, notes };
    const applied = applyChanges(due);
    for (const change of applied.written) written.push(change);
    for (const [path, problem] of applied.problems) problems.set(path, problem);
    judged = await runAgain(runner, judged, new Set(applied.written.map(({ spec }) => spec.path)));
  }
}

/** `judged`, with the specs at `paths` read and run anew. Tests are known by name, since lines move. */
export async function runAgain(
  runner: Runner,
  judged: readonly Judged[],
  paths: ReadonlySet<string>,
): Promise<Judged[]> {
  const bySpec = groupBy(judged, ({ spec }) => spec.path);
  const selected = [...bySpec].flatMap(([path, own]): Selected[] => {
    if (!paths.has(path)) return [];
    const spec = runner.suite.load(own[0].spec);
    if ("message" in spec) throw new Error(`${spec.file}:${spec.line}: ${spec.message}`);
    const ran = new Set(own.map(({ test }) => `${test.line} ${test.name}`));
    const omitted = new Set(
      own[0].spec.tests.flatMap(({ line, name }, index) =>
        ran.has(`${line} ${name}`) ? [] : `${index} ${name}`,
      ),
    );
    const names = new Set(own.map(({ test }) => test.name));
    const isSelected = (name: string, index: number): boolean =>
      omitted.size === 0 || (names.has(name) && !omitted.has(`${index} ${name}`));
    return spec.tests
      .filter(({ name }, index) => isSelected(name, index))
      .map((test) => ({ spec, test }));
  });
  const fresh = groupBy(await runner.run(selected), ({ spec }) => spec.path);
  return [...bySpec].flatMap(([path, own]) => (paths.has(path) ? (fresh.get(path) ?? []) : own));
}
