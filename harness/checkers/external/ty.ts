import { join } from "node:path";
import * as v from "valibot";
import type { ReportedDiagnostic } from "../checker.js";
import { missingVersionsFile } from "../versions-file.js";
import { type Adapter, parseJsonOutput, type Session, tomlEntries } from "./adapter.js";
import { installedPackages, type Sandbox, writeBareEnvironment, writeNewFile } from "./sandbox.js";
import { parseGitlabOutput, parseNotebookOutput } from "./ty-output.js";

const Rules = v.array(v.object({ name: v.string(), default_level: v.string() }));

/** Specs turn on every rule that is normally off, but for these. */
const OFF_IN_SPECS = [
  "missing-override-decorator",
  "experimental-syntax",
  "unsound-assignment",
  "unsound-return-statement",
  "unsound-yield",
];

const FORMATS = [
  { name: "gitlab", forNotebooks: false, parse: parseGitlabOutput },
  { name: "concise", forNotebooks: true, parse: parseNotebookOutput },
];

async function run(
  session: Session,
  cwd: string,
  options: readonly string[],
  files: readonly string[],
): Promise<ReportedDiagnostic[]> {
  const diagnostics: ReportedDiagnostic[] = [];
  for (const { name, forNotebooks, parse } of FORMATS) {
    const chosen = files.filter((file) => file.endsWith(".ipynb") === forNotebooks);
    if (chosen.length === 0) continue;
    const fixed = [
      "check",
      `--output-format=${name}`,
      "--no-progress",
      "--no-respect-ignore-files",
    ];
    diagnostics.push(...parse(cwd, await session.run(cwd, [...fixed, ...options], chosen)));
  }
  return diagnostics;
}

async function specRules(session: Session, folder: string): Promise<Record<string, string>> {
  const result = await session.query(folder, ["explain", "rule", "--output-format=json"]);
  const levels: Record<string, string> = {};
  for (const rule of parseJsonOutput("ty", result, Rules)) {
    if (OFF_IN_SPECS.includes(rule.name)) levels[rule.name] = "ignore";
    else if (rule.default_level === "ignore") levels[rule.name] = "warn";
  }
  return levels;
}

async function configuration(session: Session, folder: string, test: Sandbox): Promise<string> {
  const { environment } = test.request;
  const { pythonVersion, python, typeshed, rules } = environment;
  const versions = missingVersionsFile(test.request);
  if (versions) await writeNewFile(test.realPath(versions.path), versions.text);
  const packages = installedPackages(test.request);
  const settings = {
    "python-version": pythonVersion,
    "python-platform": environment.pythonPlatform,
    root: [test.sourceRoot],
    "extra-paths": python ? [...test.searchPaths, ...packages] : test.searchPaths,
    typeshed: typeshed && test.realPath(typeshed),
    python: python
      ? test.realPath(python)
      : await session.shared(JSON.stringify([pythonVersion, packages]), (home) =>
          writeBareEnvironment(home, pythonVersion, packages),
        ),
  };
  const defaults = rules.all ? {} : await session.shared("rules", () => specRules(session, folder));
  return [
    `[environment]\n${tomlEntries(settings)}`,
    `[rules]\n${tomlEntries({ ...defaults, ...rules })}`,
    `[analysis]\n${tomlEntries(environment.analysis)}`,
  ].join("\n");
}

export const ty: Adapter = {
  name: "ty",
  install: "pip install ty",
  columnUnit: "character",
  batchSize: 1,
  unsupported: () => undefined,
  async check(session, folder, [test]) {
    const text = await configuration(session, folder, test);
    // ty must discover the file: naming it would override a script's own PEP 723 settings.
    await writeNewFile(join(folder, "ty.toml"), text);
    // Messages spell paths from the working directory.
    return run(session, test.root, [`--project=${folder}`], test.checkedPaths);
  },
  checkDirectory: (session, _folder, directory, files) => run(session, directory, [], files),
};
