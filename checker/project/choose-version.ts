import { ConfigurationError } from "../modules/configuration-error.js";
import type { PythonEnvironment } from "../modules/python-environment.js";
import type { ProgramSettings } from "../modules/settings.js";
import {
  LATEST_PYTHON_VERSION,
  OLDEST_PYTHON_VERSION,
  parsePythonVersion,
  type PythonVersion,
} from "../text/python-version.js";
import { locateKey, type Manifest, type OptionLayer } from "./configuration.js";

type VersionSettings = Pick<
  ProgramSettings,
  "pythonVersion" | "pythonVersionSource" | "pythonVersionSpan"
>;

/** The version that is configured, else the oldest that the project supports, else the environment's. */
export function choosePythonVersion(
  layers: readonly OptionLayer[],
  { requiresPython }: Manifest,
  environment: PythonEnvironment | undefined,
): VersionSettings {
  for (const { options, source } of layers.toReversed()) {
    const pythonVersion = parsePythonVersion(options.environment?.["python-version"] ?? "");
    if (pythonVersion === undefined) continue;
    const pythonVersionSpan = source && locateKey(source, "python-version")?.value;
    return {
      pythonVersion,
      pythonVersionSource: source ? "configuration" : "command-line",
      pythonVersionSpan,
    };
  }
  if (requiresPython?.specifier.trim()) {
    const { specifier, source } = requiresPython;
    const pythonVersionSpan = locateKey(source, "requires-python")?.value;
    const oldest = lowerBound(specifier);
    if (oldest === undefined) {
      throw new ConfigurationError(
        `${source.path}:${source.lineOf(pythonVersionSpan?.start ?? 0)}: \`requires-python\` value \`${specifier}\` has no lower bound; add one, or set \`environment.python-version\``,
      );
    }
    return {
      pythonVersion: Math.max(oldest, OLDEST_PYTHON_VERSION),
      pythonVersionSource: "configuration",
      pythonVersionSpan,
    };
  }
  if (environment?.version !== undefined && environment.version >= OLDEST_PYTHON_VERSION) {
    return { pythonVersion: environment.version, pythonVersionSource: "environment" };
  }
  return { pythonVersion: LATEST_PYTHON_VERSION, pythonVersionSource: "default" };
}

/** `>3.10` admits 3.10.1, so it too gives 3.10. */
function lowerBound(specifier: string): PythonVersion | undefined {
  const bounds = [...specifier.matchAll(/(?:^|,)\s*(?:>=?|~=|===?)\s*(\d+)(?:\.(\d+))?/g)];
  if (bounds.length === 0) return undefined;
  return Math.max(...bounds.map((bound) => Number(bound[1]) * 100 + Number(bound[2] ?? 0)));
}
