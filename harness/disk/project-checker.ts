import { isAbsolute, relative, sep } from "node:path";
import {
  ConfigurationError,
  Diagnostic,
  formatDiagnostic,
  type FormattedDiagnostic,
  loadProject,
  loadScript,
  type OpenProgram,
  type OutputFormat,
  type ProjectRequest,
  SourceFile,
  TypeChecker,
} from "../../checker/index.js";
import { bundledStubs } from "./bundled-stubs.js";
import { DiskFileSystem } from "./disk-file-system.js";

/** A project and the form that its diagnostics should take. Plain data, for workers. */
export interface CheckJob {
  readonly request: ProjectRequest;
  readonly format: OutputFormat;
  readonly color: boolean;
}

/** Enough of a stack to find the fault. */
const REPORTED_FRAMES = 8;

/** Checks files of one project, on this thread. */
export class ProjectChecker {
  private readonly checker = new TypeChecker(bundledStubs());
  private readonly program: OpenProgram;

  constructor(
    private readonly job: CheckJob,
    private readonly fileSystem = new DiskFileSystem(),
    settings = loadProject(fileSystem, job.request).settings,
  ) {
    this.program = this.checker.openProgram(fileSystem, settings);
  }

  /** Throws only on a fault in the checker, after which other files can still be checked. */
  check(path: string): FormattedDiagnostic[] {
    return this.diagnosticsOf(path).map((diagnostic) => formatForJob(diagnostic, this.job));
  }

  private diagnosticsOf(path: string): Diagnostic[] {
    try {
      const script = loadScript(this.fileSystem, this.job.request, path);
      if (!script) return this.program.checkFile(path);
      return [
        ...script.warnings,
        ...this.checker.openProgram(this.fileSystem, script.settings).checkFile(path),
      ];
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      return [fileDiagnostic("invalid-script-metadata", path, error.message)];
    }
  }
}

/** A diagnostic about a whole file. */
export function fileDiagnostic(id: Diagnostic["id"], path: string, message: string): Diagnostic {
  return new Diagnostic(id, { file: new SourceFile(path, ""), start: 0, end: 0 }, message);
}

export function internalError(path: string, error: unknown, job: CheckJob): FormattedDiagnostic {
  const frames = (error instanceof Error ? error.stack : undefined)?.match(/(?<=^ +)at .*/gm) ?? [];
  const diagnostic = fileDiagnostic(
    "internal-error",
    path,
    `mdtest failed while checking this file: ${String(error)}`,
  );
  diagnostic.severity = "fatal";
  diagnostic.info(
    "This is a bug in mdtest, not in your code. Set MDTEST_DEBUG=1 for source positions.",
  );
  for (const frame of frames.slice(0, REPORTED_FRAMES)) diagnostic.info(frame);
  return formatForJob(diagnostic, job);
}

export function formatForJob(
  diagnostic: Diagnostic,
  { request, format, color }: CheckJob,
): FormattedDiagnostic {
  const displayPath = (path: string): string => {
    const shown = isAbsolute(path)
      ? relative(request.workingDirectory, path).replaceAll(sep, "/")
      : path;
    return shown === "" || shown.startsWith("../") ? path : shown;
  };
  return formatDiagnostic(diagnostic, format, { color, displayPath });
}
