import type { CheckRequest, Environment } from "../checker.js";

export { scratchFolder } from "../../testing.js";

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
