import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { formatPythonVersion } from "../text/python-version.js";
import { activeProgram } from "./program.js";

/** Adds a note on which Python version was assumed for `action`, such as "resolving types", and why. */
export function explainPythonVersion(diagnostic: Diagnostic, action: string): void {
  const { pythonVersion, pythonVersionSource, pythonVersionSpan } = activeProgram().settings;
  const assumed = `Python ${formatPythonVersion(pythonVersion)} was assumed when ${action}`;
  if (pythonVersionSpan) {
    diagnostic.sub("info", assumed).primary(pythonVersionSpan, "Python version configuration");
    return;
  }
  const reasons = {
    "command-line": "it was specified on the command line",
    configuration: "of your configuration file(s)",
    environment: "of your Python environment",
    default: "it is the newest Python version supported, and no other was configured",
  };
  diagnostic.info(`${assumed} because ${reasons[pythonVersionSource]}`);
}
