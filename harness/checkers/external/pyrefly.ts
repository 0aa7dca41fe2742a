import { join, resolve } from "node:path";
import * as v from "valibot";
import type { ReportedDiagnostic } from "../checker.js";
import {
  type Adapter,
  DIRECTORY_PYTHON_VERSION,
  needsTySettings,
  parseJsonOutput,
  type Session,
  tomlEntries,
} from "./adapter.js";
import { normalizeType } from "./normalize-type.js";
import { installedPackages, writeNewFile } from "./sandbox.js";

const Output = v.pipe(
  v.object({
    errors: v.array(
      v.object({
        path: v.string(),
        line: v.number(),
        column: v.number(),
        name: v.string(),
        concise_description: v.string(),
        severity: v.picklist(["error", "warn", "info"]),
      }),
    ),
  }),
  v.transform((output) => output.errors),
);

async function run(
  session: Session,
  cwd: string,
  options: readonly string[],
  files: readonly string[],
): Promise<ReportedDiagnostic[]> {
  const fixed = ["check", "--output-format=json", "--min-severity=info", "--summary=none"];
  const result = await session.run(cwd, [...fixed, ...options], files);
  return parseJsonOutput("pyrefly", result, Output).map((item) => {
    const message = item.concise_description;
    const revealed = /^revealed type: (.*)$/s.exec(message)?.[1];
    return {
      path: resolve(cwd, item.path),
      line: item.line,
      column: item.column,
      rule: revealed === undefined ? item.name : "revealed-type",
      severity: item.severity === "warn" ? "warning" : item.severity,
      message,
      revealed,
    };
  });
}

function isUnimportedReveal({ message }: ReportedDiagnostic): boolean {
  return message.startsWith("`reveal_type` must be imported");
}

export const pyrefly: Adapter = {
  name: "pyrefly",
  install: "pip install pyrefly",
  columnUnit: "character",
  batchSize: 1,
  unsupported: (request) => needsTySettings("pyrefly", request),
  async check(session, folder, [test]) {
    const settings = {
      "python-version": test.request.environment.pythonVersion,
      "python-platform": test.request.environment.pythonPlatform,
      "search-path": [test.sourceRoot, ...test.searchPaths],
      "site-package-path": installedPackages(test.request),
      "skip-interpreter-query": true,
      "disable-search-path-heuristics": true,
      "disable-project-excludes-heuristics": true,
      "use-ignore-files": false,
    };
    const file = await writeNewFile(join(folder, "pyrefly.toml"), tomlEntries(settings));
    const diagnostics = await run(session, folder, [`--config=${file}`], test.checkedPaths);
    return diagnostics.filter((diagnostic) => !isUnimportedReveal(diagnostic));
  },
  checkDirectory: (session, _folder, directory, files) =>
    run(session, directory, [`--python-version=${DIRECTORY_PYTHON_VERSION}`], files),
  normalizeType,
};
