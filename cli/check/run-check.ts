import {
  compareFormatted,
  ConfigurationError,
  findFiles,
  formatPythonVersion,
  formatReport,
  type FormattedDiagnostic,
  loadProject,
  type Project,
  strongest,
} from "../../checker/index.js";
import { checkFiles } from "../../harness/disk/check-files.js";
import { checkerPath, DiskFileSystem } from "../../harness/disk/disk-file-system.js";
import {
  type CheckJob,
  fileDiagnostic,
  formatForJob,
  ProjectChecker,
} from "../../harness/disk/project-checker.js";
import { type CheckFlags, requestFromFlags } from "./flags.js";
import { createLog, type Log, profiled, Progress } from "./log.js";
import { tuneV8 } from "./tune-v8.js";

const EXIT = { success: 0, failure: 1, error: 2, internalError: 101 } as const;

/** Carries out `mdtest check`, and returns its exit code. */
export async function runCheck(paths: readonly string[], flags: CheckFlags): Promise<number> {
  try {
    return await (isProfiling() ? profiled(() => check(paths, flags)) : check(paths, flags));
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    process.stderr.write(`mdtest failed\n  Cause: ${error.message}\n`);
    return EXIT.error;
  }
}

async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  const log = createLog(flags);
  const request = requestFromFlags(flags);
  const fileSystem = new DiskFileSystem();
  const project = loadProject(fileSystem, request);
  logProject(log, project);
  const format = strongest(project.layers, ({ terminal }) => terminal?.["output-format"]) ?? "full";
  const job: CheckJob = { request, format, color: usesColor(flags) };
  const checker = new ProjectChecker(job, fileSystem, project.settings);

  const { files, problems } = findFiles(
    fileSystem,
    project,
    paths.map((path) => checkerPath(path)),
    flags.forceExclude,
  );
  log("info", `Indexed ${files.length} file(s)`);
  if (files.length === 0) log("warn", "No python files found under the given path(s)");

  const progress =
    flags.progress && !flags.quiet && process.stderr.isTTY ? new Progress(files.length) : undefined;
  const found = await checkFiles(job, files, {
    checker,
    maxThreads: maxThreads(),
    onThreadsStarted: tuneV8,
    onFileChecked(path) {
      log("debug", `Checked ${path}`);
      progress?.advance();
    },
  });
  progress?.clear();

  const unreachable = problems.map(({ path, message }) => fileDiagnostic("io", path, message));
  const general = [...project.warnings, ...unreachable].map((diagnostic) =>
    formatForJob(diagnostic, job),
  );
  const diagnostics = [...general.sort(compareFormatted), ...found];
  print(diagnostics, job, flags.quiet ?? 0);
  return exitCode(diagnostics, project, flags);
}

function logProject(log: Log, { root, layers, settings }: Project): void {
  log("debug", `Project root: ${root}`);
  for (const { source } of layers) if (source) log("debug", `Configuration: ${source.path}`);
  log("debug", `First-party roots: ${settings.roots.join(", ")}`);
  log("info", `Python environment: ${settings.python ?? "none"}`);
  log(
    "info",
    `Python version: Python ${formatPythonVersion(settings.pythonVersion)}, platform: ${settings.pythonPlatform}`,
  );
}

function print(
  diagnostics: readonly FormattedDiagnostic[],
  { format }: CheckJob,
  quiet: number,
): void {
  const { length } = diagnostics;
  if (quiet === 0) process.stdout.write(formatReport(diagnostics, format));
  if (quiet > 1 || (format !== "full" && format !== "concise")) return;
  if (length > 0) process.stdout.write(`Found ${length} diagnostic${length === 1 ? "" : "s"}\n`);
  else if (quiet === 0) process.stdout.write("All checks passed!\n");
}

function exitCode(
  diagnostics: readonly FormattedDiagnostic[],
  project: Project,
  flags: CheckFlags,
): number {
  const has = (severity: string): boolean =>
    diagnostics.some((diagnostic) => diagnostic.severity === severity);
  if (has("fatal")) return EXIT.internalError;
  if (flags.exitZero) return EXIT.success;
  if (diagnostics.some(({ id }) => id === "io")) return EXIT.error;
  const failsOnWarning =
    strongest(project.layers, ({ terminal }) => terminal?.["error-on-warning"]) ?? true;
  return has("error") || (failsOnWarning && has("warning")) ? EXIT.failure : EXIT.success;
}

function usesColor({ color = "auto" }: CheckFlags): boolean {
  return color === "auto"
    ? Boolean(process.stdout.isTTY) && !process.env.NO_COLOR
    : color === "always";
}

function isProfiling(): boolean {
  return /^(1|true)$/i.test(process.env.TY_LOG_PROFILE ?? "");
}

/** The profiler sees only the main thread. */
function maxThreads(): number | undefined {
  if (isProfiling()) return 1;
  const { TY_MAX_PARALLELISM, RAYON_NUM_THREADS } = process.env;
  return [TY_MAX_PARALLELISM, RAYON_NUM_THREADS]
    .map(Number)
    .find((limit) => Number.isInteger(limit) && limit > 0);
}
