import { posix } from "node:path";
import { parsePythonVersion, isRuleName, unknownRuleMessage } from "../checker/index.js";
import type { Environment, ReportedDiagnostic } from "./checkers/checker.js";
import { DEFAULT_TIMEOUT_SECONDS } from "./checkers/create-checker.js";
import { EmbeddedChecker } from "./checkers/embedded/embedded-checker.js";
import { DEFAULT_ENVIRONMENT } from "./spec/environment.js";
import { SOURCE_ROOT } from "./spec/files.js";

export type CheckFilesOptions = Partial<Omit<Environment, "dependencies">>;

/** Its idle thread keeps the standard library for the next call, but not the process alive. */
let checker: EmbeddedChecker | undefined;

/**
 * Type-checks files in memory, as a spec's files are checked. Relative paths start at `/src`.
 * Rejects if the options are unusable, or the checker crashes.
 */
export async function checkFiles(
  files: Readonly<Record<string, string>>,
  options: CheckFilesOptions = {},
): Promise<readonly ReportedDiagnostic[]> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const environment: Environment = { ...DEFAULT_ENVIRONMENT, ...Object.fromEntries(given) };
  if (parsePythonVersion(environment.pythonVersion) === undefined)
    throw new Error(`\`${environment.pythonVersion}\` is not a Python version such as "3.12".`);
  const unknown = Object.keys(environment.rules).find(
    (name) => name !== "all" && !isRuleName(name),
  );
  if (unknown !== undefined) throw new Error(unknownRuleMessage(unknown));
  const inputs = Object.entries(files).map(([name, text]) => {
    const path = posix.resolve(SOURCE_ROOT, name);
    return {
      path,
      text,
      checked: path.startsWith(`${SOURCE_ROOT}/`) && /\.(pyi?|ipynb)$/.test(path),
    };
  });
  checker ??= new EmbeddedChecker({ jobs: 1, timeoutSeconds: DEFAULT_TIMEOUT_SECONDS });
  const [outcome] = await checker.check([
    { files: inputs, environment, libraryPaths: [], render: true },
  ]);
  if (outcome.status === "checked") return outcome.diagnostics;
  throw new Error(outcome.status === "crashed" ? outcome.message : outcome.reason);
}
