import type { PythonFile } from "../binding/python-file.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { finishDiagnostics } from "../diagnostics/finish.js";
import { activeProgram, settingsOf } from "../modules/index.js";

/** A file's diagnostics, in order, after suppression and with their configured severities. */
export function checkFile(file: PythonFile): Diagnostic[] {
  const { rules, analysis } = settingsOf(file);
  return finishDiagnostics(file.parsed, file.parsed.errors, {
    rules,
    respectTypeIgnoreComments: analysis.respectTypeIgnoreComments,
    verbose: activeProgram().settings.verbose,
  });
}
