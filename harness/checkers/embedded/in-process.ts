import { posix } from "node:path";
import {
  type AnalysisOptions,
  applyAnalysis,
  compareDiagnostics,
  ConfigurationError,
  DEFAULT_ANALYSIS,
  type Diagnostic,
  LATEST_PYTHON_VERSION,
  parsePythonVersion,
  type ProgramSettings,
  renderDiagnostic,
  specRuleLevels,
  TypeChecker,
} from "../../../checker/index.js";
import { bundledStubs } from "../../disk/bundled-stubs.js";
import type { CheckOutcome, CheckRequest, ReportedDiagnostic } from "../checker.js";
import { type RequestFiles, requestFiles } from "./request-files.js";

/** Enough of a stack to find the fault. */
const DEBUG_FRAMES = 8;

/** The embedded checker on the calling thread, with no time limit. */
export class InProcessChecker {
  private readonly checker = new TypeChecker(bundledStubs());

  /** Throws a `ConfigurationError` if the environment is unusable. */
  diagnose(request: CheckRequest): ReportedDiagnostic[] {
    const files = requestFiles(request);
    const program = this.checker.openProgram(files.fileSystem, settingsOf(request, files));
    return request.files
      .filter((file) => file.checked)
      .flatMap((file) => program.checkFile(file.path))
      .sort(compareDiagnostics)
      .map((diagnostic) => report(diagnostic, request.render));
  }

  check(request: CheckRequest): CheckOutcome {
    try {
      return { status: "checked", diagnostics: this.diagnose(request) };
    } catch (error) {
      return { status: "crashed", message: describeCrash(error) };
    }
  }
}

function describeCrash(error: unknown): string {
  if (error instanceof ConfigurationError) return `The environment is unusable: ${error.message}`;
  if (!process.env.MDTEST_DEBUG || !(error instanceof Error)) return String(error);
  const frames = error.stack?.match(/(?<=^ +)at .*/gm) ?? [];
  return [String(error), ...frames.slice(0, DEBUG_FRAMES)].join("\n");
}

function settingsOf({ environment }: CheckRequest, files: RequestFiles): ProgramSettings {
  const absolute = (path: string): string => posix.resolve("/src", path);
  return {
    pythonVersion: parsePythonVersion(environment.pythonVersion) ?? LATEST_PYTHON_VERSION,
    pythonVersionSource: "command-line",
    pythonPlatform: environment.pythonPlatform,
    roots: ["/src"],
    extraPaths: [...environment.extraPaths.map(absolute), ...files.extraPaths],
    typeshed: environment.typeshed && absolute(environment.typeshed),
    python: environment.python === undefined ? files.python : absolute(environment.python),
    verbose: environment.verbose,
    rules: specRuleLevels(new Map(Object.entries(environment.rules))),
    analysis: applyAnalysis(DEFAULT_ANALYSIS, environment.analysis as AnalysisOptions),
  };
}

function displayPath(path: string): string {
  return path
    .replace(/^\//, "")
    .replace(/lib\/python3\.\d+\/site-packages/, "<path-to-site-packages>");
}

function report(diagnostic: Diagnostic, render: boolean): ReportedDiagnostic {
  const { id, severity, span, labels } = diagnostic;
  return {
    path: span.file.path,
    ...span.file.positionOf(span.start),
    rule: id,
    severity,
    message: diagnostic.conciseMessage,
    revealed: id === "revealed-type" ? labels[0].message?.replace(/^`(.*)`$/s, "$1") : undefined,
    rendered: render ? renderDiagnostic(diagnostic, { displayPath }) : undefined,
  };
}
