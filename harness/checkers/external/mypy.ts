import { realpathSync } from "node:fs";
import { cp } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { CheckRequest, ReportedDiagnostic } from "../checker.js";
import {
  type Adapter,
  DIRECTORY_PYTHON_VERSION,
  garbled,
  needsTySettings,
  type Session,
  Unsupported,
} from "./adapter.js";
import { findExecutable, SCRIPTS_FOLDER, sitePackagesOf } from "./locate.js";
import { normalizeType } from "./normalize-type.js";
import { exitError, type ProcessResult, ProgramError, runProgram } from "./process.js";
import {
  installedPackages,
  linkPackages,
  type Sandbox,
  writeBareEnvironment,
  writeNewFile,
} from "./sandbox.js";

const DIAGNOSTIC =
  /^(.+?)(?::(\d+))?(?::(\d+))?: (error|warning|note): (.*?)(?: {2}\[([\w-]+)\])?$/;
const SUMMARY = /^(Success: no issues found|Found \d+ errors? in)/;
const OUTPUT_OPTIONS = ["--show-column-numbers", "--show-error-codes", "--no-pretty"];
/** Bodies of `...` are everywhere in specs of typing. */
const LENIENT_OPTIONS = ["--disable-error-code=empty-body", "--enable-error-code=deprecated"];
/** Creating an environment without pip takes a fraction of a second. */
const VENV_TIMEOUT_SECONDS = 60;

/** Reads mypy's text format, which zuban shares. The summary line proves that the run finished. */
function parseOutput(name: string, cwd: string, result: ProcessResult): ReportedDiagnostic[] {
  const refusal = /--python-version: (.* is not supported.*)/.exec(result.stderr);
  if (refusal) throw new Unsupported(`${name}: ${refusal[1]}`);
  const lines = result.stdout.split(/\r?\n/).filter((line) => line.trim() !== "");
  // mypy exits with 2 after a syntax error too, but then it prints its summary.
  if (result.exitCode > 2 || !lines.some((line) => SUMMARY.test(line))) {
    throw result.exitCode === 0 ? garbled(name, result.stdout) : exitError(name, result);
  }
  return lines.flatMap((text) => {
    if (SUMMARY.test(text)) return [];
    const match = DIAGNOSTIC.exec(text);
    if (!match) throw garbled(name, text);
    const [, path, line, column, level, message, code] = match;
    const revealed = /^Revealed type is "(.*)"$/.exec(message)?.[1];
    if (level === "note" && revealed === undefined) return [];
    if (line === undefined) throw new ProgramError(`${name} could not check: ${text}`);
    return {
      path: resolve(cwd, path),
      line: Number(line),
      column: Number(column ?? 1),
      rule: revealed === undefined ? (code ?? "error") : "revealed-type",
      severity: level === "note" ? "info" : level === "warning" ? "warning" : "error",
      message,
      revealed,
    };
  });
}

/** mypy parses with its own interpreter, which may predate the code; its native parser does not. */
async function runMypy(
  session: Session,
  cwd: string,
  options: readonly string[],
  files: readonly string[],
): Promise<ProcessResult> {
  const result = await session.run(cwd, options, files);
  if (!result.stdout.includes("you likely need to run mypy using Python")) return result;
  const retry = await session.run(cwd, [...options, "--native-parser"], files);
  if (retry.stderr.includes("unrecognized arguments")) throw exitError("mypy", result);
  return retry;
}

/** mypy stops at a blocking error, so one outside the checked files would look like a clean run. */
function rejectBlockersElsewhere(
  result: ProcessResult,
  diagnostics: readonly ReportedDiagnostic[],
  files: readonly string[],
): void {
  if (result.exitCode === 2 && !diagnostics.some(({ path }) => files.includes(path))) {
    throw exitError("mypy", result);
  }
}

function unsupported(name: string, request: CheckRequest): string | undefined {
  return request.environment.pythonPlatform === "all"
    ? `${name} checks one platform at a time`
    : needsTySettings(name, request);
}

/** Naming our own configuration also keeps a test's `mypy.ini`, and its plugins, from being read. */
async function specOptions(
  folder: string,
  { environment }: CheckRequest,
  searchPaths: readonly string[],
): Promise<string[]> {
  const text = `[mypy]\nmypy_path = ${searchPaths.join(",")}\nexplicit_package_bases = True\n`;
  return [
    `--config-file=${await writeNewFile(join(folder, "mypy.ini"), text)}`,
    `--python-version=${environment.pythonVersion}`,
    `--platform=${environment.pythonPlatform}`,
    "--check-untyped-defs",
    ...OUTPUT_OPTIONS,
    ...LENIENT_OPTIONS,
  ];
}

/** mypy finds packages only by asking an interpreter, so make one that lists just these. */
async function packageOption(
  session: Session,
  folder: string,
  packages: string[],
): Promise<string> {
  if (packages.length === 0) return "--no-site-packages";
  const python = [join(dirname(realpathSync(session.program)), "python"), "python3", "python"]
    .map((name) => findExecutable(name, session.projectRoot))
    .find((path) => path !== undefined);
  if (!python) throw new ProgramError("mypy needs a Python on PATH to find installed packages");
  const environment = join(folder, "environment");
  const result = await runProgram("python", {
    command: [python, "-I", "-m", "venv", "--without-pip", environment],
    cwd: folder,
    timeoutSeconds: VENV_TIMEOUT_SECONDS,
  });
  if (result.exitCode !== 0) throw exitError("python -m venv", result);
  const [sitePackages] = sitePackagesOf(environment);
  await linkPackages(sitePackages, packages);
  // Python would run a package's own `sitecustomize`; this one is found first.
  await writeNewFile(join(sitePackages, "sitecustomize.py"), "");
  return `--python-executable=${join(environment, SCRIPTS_FOLDER, "python")}`;
}

/** Each test starts from a copy of one cache of the standard library, never from another's. */
async function warmStart(session: Session, folder: string, test: Sandbox): Promise<string[]> {
  const { pythonVersion, pythonPlatform } = test.request.environment;
  const packages = installedPackages(test.request);
  const key = JSON.stringify([pythonVersion, pythonPlatform, packages]);
  const base = await session.shared(key, async (home) => {
    const option = await packageOption(session, home, packages);
    const cache = join(home, "cache");
    const options = [
      ...(await specOptions(home, test.request, [])),
      option,
      `--cache-dir=${cache}`,
    ];
    const imports = "import dataclasses, enum, typing, typing_extensions";
    parseOutput("mypy", home, await session.run(home, [...options, "-c", imports]));
    return { option, cache };
  });
  const cache = join(folder, "cache");
  await cp(base.cache, cache, { recursive: true });
  return [base.option, `--cache-dir=${cache}`];
}

/** mypy refuses a module and its stub together, and would read only the stub. */
function shadowedByStub(request: CheckRequest): string | undefined {
  const paths = request.files.filter((file) => file.checked).map((file) => file.path);
  const shadowed = paths.find((path) => paths.includes(`${path}i`));
  return shadowed && `mypy cannot check both ${shadowed} and its stub`;
}

const DIRECTORY_OPTIONS = [
  `--python-version=${DIRECTORY_PYTHON_VERSION}`,
  ...OUTPUT_OPTIONS,
  ...LENIENT_OPTIONS,
];

export const mypy: Adapter = {
  name: "mypy",
  install: "pip install mypy",
  columnUnit: "utf-8",
  batchSize: 1,
  unsupported: (request) => unsupported("mypy", request) ?? shadowedByStub(request),
  async check(session, folder, [test]) {
    const options = [
      ...(await specOptions(folder, test.request, [test.sourceRoot, ...test.searchPaths])),
      ...(await warmStart(session, folder, test)),
    ];
    const result = await runMypy(session, folder, options, test.checkedPaths);
    const diagnostics = parseOutput("mypy", folder, result);
    rejectBlockersElsewhere(result, diagnostics, test.checkedPaths);
    return diagnostics;
  },
  async checkDirectory(session, folder, directory, files) {
    const options = [...DIRECTORY_OPTIONS, `--cache-dir=${folder}`];
    const result = await runMypy(session, directory, options, files);
    if (result.exitCode === 2) throw exitError("mypy", result);
    return parseOutput("mypy", directory, result);
  },
  normalizeType,
};

export const zuban: Adapter = {
  name: "zuban",
  install: "pip install zuban",
  columnUnit: "character",
  batchSize: 1,
  unsupported: (request) => unsupported("zuban", request),
  async check(session, folder, [test]) {
    const { request, sourceRoot } = test;
    const { pythonVersion } = request.environment;
    const environment = await writeBareEnvironment(
      folder,
      pythonVersion,
      installedPackages(request),
    );
    const options = [
      "check",
      "--mode=default",
      ...(await specOptions(folder, request, [sourceRoot, ...test.searchPaths])),
      `--python-executable=${join(environment, SCRIPTS_FOLDER, "python")}`,
    ];
    const result = await session.run(sourceRoot, options, test.checkedPaths);
    return parseOutput("zuban", sourceRoot, result);
  },
  async checkDirectory(session, _folder, directory, files) {
    const result = await session.run(directory, ["check", ...DIRECTORY_OPTIONS], files);
    return parseOutput("zuban", directory, result);
  },
  normalizeType,
};
