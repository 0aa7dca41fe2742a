import { printable } from "../checker/index.js";
import { colorsFor } from "../harness/report/colors.js";
import { Suite, type SuiteOptions } from "../harness/run/suite.js";
import type { SpecTest } from "../harness/spec/model.js";

export interface ListFlags extends Pick<SuiteOptions, "filter" | "shard"> {
  readonly reporter: "pretty" | "json";
}

export function list(paths: readonly string[], flags: ListFlags): number {
  const { selected, errors } = new Suite({ ...flags, paths }).select();
  if (flags.reporter === "json") {
    const tests = selected.map(
      ({ spec: { file }, test: { line, name, environment, directives, files } }) => ({
        file,
        line,
        name,
        environment,
        directives,
        files: files.map(({ path }) => path),
      }),
    );
    process.stdout.write(`${JSON.stringify({ version: 1, errors, tests }, null, 2)}\n`);
  } else {
    const { cyan, dim } = colorsFor(process.stdout);
    const lines = selected.map(
      ({ spec, test }) =>
        `${cyan(printable(`${spec.file}:${test.line}`))}  ${printable(test.name)}  ${dim(printable(settingsOf(test)))}\n`,
    );
    process.stdout.write(lines.join(""));
    for (const { file, line, message } of errors)
      process.stderr.write(printable(`error: ${file}:${line}: ${message}\n`));
  }
  return Number(errors.length > 0);
}

function settingsOf({ environment, directives }: SpecTest): string {
  const settings = {
    "python-version": environment.pythonVersion,
    "python-platform": environment.pythonPlatform,
    typeshed: environment.typeshed,
    python: environment.python,
    "extra-paths": environment.extraPaths,
    dependencies: environment.dependencies,
    ...environment.rules,
    ...environment.analysis,
    "snapshot-diagnostics": directives.snapshotDiagnostics,
    "known-bug": directives.knownBug,
    "skip-section": directives.skip,
  };
  const shown = Object.entries(settings).filter(([, value]) => String(value ?? "") !== "");
  return `(${shown.map(([key, value]) => `${key}=${String(value)}`).join(" ")})`;
}
