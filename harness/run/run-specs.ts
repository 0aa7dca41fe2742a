import { createChecker } from "../checkers/create-checker.js";
import { findSpecs } from "./find-specs.js";
import type { Trial } from "./judge.js";
import { loadSpec } from "./load-specs.js";
import { type RunReport, type SpecProblem, summarize } from "./results.js";
import { runTrials } from "./run-trials.js";
import { selectTests } from "./select.js";

export interface RunOptions {
  readonly paths: readonly string[];
  readonly filter?: string | undefined;
  readonly snapshots: boolean;
  readonly checker?: string | undefined;
  readonly external?: boolean | undefined;
  readonly jobs?: number | undefined;
  readonly timeoutSeconds: number;
}

export async function runSpecs(options: RunOptions): Promise<RunReport> {
  const cwd = process.cwd();
  const checker = await createChecker(options.checker ?? "embedded", {
    ...options,
    projectRoot: cwd,
  });
  try {
    checker.warmUp?.();
    const errors: SpecProblem[] = [];
    const trials: Trial[] = [];
    for (const target of findSpecs(options.paths, cwd)) {
      const spec = loadSpec(target, { cwd });
      if ("message" in spec) errors.push(spec);
      else {
        const compareSnapshots = options.snapshots && checker.rendersSnapshots === true;
        for (const test of selectTests(spec, target.lines, options.filter))
          trials.push({ spec, test, checker, compareSnapshots });
      }
    }
    if (trials.length === 0 && errors.length === 0) throw new Error("No test was selected.");
    const judged = await runTrials(trials, {
      libraryPaths: [],
      external: options.external ?? false,
    });
    const tests = judged.map(({ spec, test, verdict: { status, reason, failures } }) => ({
      file: spec.file,
      line: test.line,
      name: test.name,
      status,
      reason,
      failures,
    }));
    return {
      version: 1,
      checker: { name: checker.name, version: await checker.version() },
      summary: summarize(tests),
      errors,
      tests,
    };
  } finally {
    await checker.close?.();
  }
}
