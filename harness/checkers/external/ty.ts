import { existsSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import * as v from "valibot";
import type { ReportedDiagnostic } from "../checker.js";
import { type Adapter, parseJsonOutput, type Session, tomlEntries } from "./adapter.js";
import { ProgramError } from "./process.js";
import { installedPackages, type Sandbox, writeBareEnvironment, writeNewFile } from "./sandbox.js";

const SEVERITIES = { info: "info", minor: "warning", major: "error", critical: "fatal" } as const;

const Output = v.array(
  v.object({
    check_name: v.string(),
    description: v.string(),
    severity: v.picklist(["info", "minor", "major", "critical"]),
    location: v.object({
      path: v.string(),
      positions: v.object({ begin: v.object({ line: v.number(), column: v.number() }) }),
    }),
  }),
);

const Rules = v.array(v.object({ name: v.string(), default_level: v.string() }));

/** Specs turn on every rule that is normally off, but for these. */
const OFF_IN_SPECS = [
  "missing-override-decorator",
  "experimental-syntax",
  "unsound-assignment",
  "unsound-return-statement",
  "unsound-yield",
];

async function run(
  session: Session,
  cwd: string,
  options: readonly string[],
  files: readonly string[],
): Promise<ReportedDiagnostic[]> {
  const fixed = ["check", "--output-format=gitlab", "--no-progress", "--no-respect-ignore-files"];
  const result = await session.run(cwd, [...fixed, ...options], files);
  return parseJsonOutput("ty", result, Output).map((item) => {
    const rule = item.check_name;
    const message = item.description.replace(`${rule}: `, "");
    if (item.severity === "critical") throw new ProgramError(`ty failed: ${message}`);
    return {
      path: resolve(cwd, item.location.path),
      ...item.location.positions.begin,
      rule,
      severity: SEVERITIES[item.severity],
      message,
      revealed: rule === "revealed-type" ? /^[^`]*`(.*)`$/s.exec(message)?.[1] : undefined,
    };
  });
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

async function ensureVersionsFile(test: Sandbox, typeshed: string): Promise<void> {
  const stdlib = `${posix.resolve("/src", typeshed, "stdlib")}/`;
  const versions = test.realPath(`${stdlib}VERSIONS`);
  if (existsSync(versions)) return;
  const modules = test.request.files
    .filter(({ path }) => path.startsWith(stdlib) && path.endsWith(".pyi"))
    .map(({ path }) => path.slice(stdlib.length).replace(/(\/__init__)?\.pyi$/, ""));
  await writeNewFile(
    versions,
    modules.map((name) => `${name.replaceAll("/", ".")}: 3.8-\n`).join(""),
  );
}

async function configuration(session: Session, folder: string, test: Sandbox): Promise<string> {
  const { environment } = test.request;
  const { pythonVersion, python, typeshed, rules } = environment;
  if (typeshed) await ensureVersionsFile(test, typeshed);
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
    const file = await writeNewFile(join(folder, "ty.toml"), text);
    const options = [`--config-file=${file}`, `--project=${test.sourceRoot}`];
    return run(session, folder, options, test.checkedPaths);
  },
  checkDirectory: (session, _folder, directory, files) => run(session, directory, [], files),
};
