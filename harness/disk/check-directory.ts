import type { ReportedDiagnostic } from "../checkers/checker.js";
import { checkFiles } from "./check-files.js";
import { checkerPath } from "./disk-file-system.js";
import { projectRequest } from "./project-request.js";

/** Checks files as `mdtest check` would in `directory`. Paths are relative to it. */
export async function checkDirectory(
  directory: string,
  files: readonly string[],
): Promise<ReportedDiagnostic[]> {
  const job = { request: projectRequest(directory), format: "concise", color: false } as const;
  const diagnostics = await checkFiles(
    job,
    files.map((file) => checkerPath(directory, file)),
  );
  return diagnostics.map(({ path, line, column, id, severity, message }) => ({
    path,
    line,
    column,
    rule: id,
    severity,
    message,
  }));
}
