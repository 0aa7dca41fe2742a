import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import * as v from "valibot";
import type { ReportedDiagnostic } from "../checker.js";
import {
  type Adapter,
  DIRECTORY_PYTHON_VERSION,
  needsTySettings,
  parseJsonOutput,
  type Session,
} from "./adapter.js";
import { normalizeType } from "./normalize-type.js";
import { installedPackages, writeBareEnvironment, writeNewFile } from "./sandbox.js";

const PLATFORMS: Readonly<Record<string, string>> = {
  all: "All",
  linux: "Linux",
  darwin: "Darwin",
  win32: "Windows",
  ios: "iOS",
  android: "Android",
};

const Output = v.pipe(
  v.object({
    generalDiagnostics: v.array(
      v.object({
        file: v.string(),
        severity: v.picklist(["error", "warning", "information"]),
        message: v.string(),
        rule: v.optional(v.string()),
        // Left out when it is empty and at the start of the file.
        range: v.optional(
          v.object({ start: v.object({ line: v.number(), character: v.number() }) }),
        ),
      }),
    ),
  }),
  v.transform((output) => output.generalDiagnostics),
);

async function run(
  session: Session,
  cwd: string,
  options: readonly string[],
  files: readonly string[],
): Promise<ReportedDiagnostic[]> {
  const result = await session.run(cwd, ["--outputjson", ...options], files);
  return parseJsonOutput("pyright", result, Output).flatMap((item) => {
    const isInfo = item.severity === "information";
    const revealed = isInfo ? /^Type of ".*" is "(.*)"$/s.exec(item.message)?.[1] : undefined;
    if (isInfo && revealed === undefined && !item.rule) return [];
    return {
      path: item.file,
      line: (item.range?.start.line ?? 0) + 1,
      column: (item.range?.start.character ?? 0) + 1,
      rule: revealed === undefined ? (item.rule ?? "error") : "revealed-type",
      severity: item.severity === "information" ? "info" : item.severity,
      message: item.message.replace(/\n\s*/g, " "),
      revealed,
    };
  });
}

export const pyright: Adapter = {
  name: "pyright",
  install: "npm install --save-dev pyright",
  columnUnit: "utf-16",
  // Each test is an execution environment, with import roots of its own.
  batchSize: 100,
  unsupported({ environment, ...request }) {
    return Object.hasOwn(PLATFORMS, environment.pythonPlatform)
      ? needsTySettings("pyright", { environment, ...request })
      : `pyright has no platform \`${environment.pythonPlatform}\``;
  },
  async check(session, folder, tests) {
    const { pythonVersion, pythonPlatform } = tests[0].request.environment;
    const packages = installedPackages(tests[0].request);
    const environment = await writeBareEnvironment(folder, pythonVersion, packages);
    const settings = {
      pythonVersion,
      pythonPlatform: PLATFORMS[pythonPlatform],
      venvPath: dirname(environment),
      venv: basename(environment),
      // Specs state expressions for their diagnostics, and the bare environment has no sources.
      reportUnusedExpression: false,
      reportMissingModuleSource: false,
      executionEnvironments: tests.map((test) => ({
        root: relative(folder, test.sourceRoot),
        extraPaths: test.searchPaths,
      })),
    };
    const file = await writeNewFile(join(folder, "pyrightconfig.json"), JSON.stringify(settings));
    const files = tests.flatMap((test) => test.checkedPaths);
    return run(session, folder, ["--project", file], files);
  },
  checkDirectory(session, _folder, directory, files) {
    const configured = existsSync(join(directory, "pyrightconfig.json"));
    const options = configured ? [] : ["--pythonversion", DIRECTORY_PYTHON_VERSION];
    return run(session, directory, options, files);
  },
  normalizeType,
};
