import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import type { CheckRequest, Environment } from "../checker.js";

/** A folder with these files, removed when the test ends. Scripts are made executable. */
export function scratchFolder(files: Readonly<Record<string, string>>): string {
  const folder = mkdtempSync(join(tmpdir(), "mdtest-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export function requestFor(
  files: Readonly<Record<string, string>>,
  settings: Partial<Environment> = {},
): CheckRequest {
  return {
    files: Object.entries(files).map(([path, text]) => ({
      path,
      text,
      checked: /^\/src\/.*\.(pyi?|ipynb)$/.test(path),
    })),
    environment: {
      pythonVersion: "3.12",
      pythonPlatform: "linux",
      extraPaths: [],
      rules: {},
      analysis: {},
      dependencies: [],
      verbose: false,
      ...settings,
    },
    libraryPaths: [],
    render: false,
  };
}
