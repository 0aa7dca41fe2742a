import {
  ConfigurationError,
  type Options,
  OUTPUT_FORMATS,
  parseOptions,
  type ProjectRequest,
  PYTHON_VERSIONS,
  SourceFile,
} from "../../checker/index.js";
import { checkerPath } from "../../harness/disk/disk-file-system.js";
import { projectRequest } from "../../harness/disk/project-request.js";

export interface RuleFlag {
  readonly rule: string;
  readonly level: "error" | "warn" | "ignore";
}

export interface CheckFlags {
  readonly rules: readonly RuleFlag[];
  readonly project?: string;
  readonly python?: string;
  readonly venv?: string;
  readonly pythonVersion?: string;
  readonly pythonPlatform?: string;
  readonly typeshed?: string;
  readonly extraSearchPath?: string[];
  readonly config?: string[];
  readonly configFile?: string;
  readonly outputFormat?: string;
  readonly errorOnWarning?: boolean;
  readonly exitZero?: boolean;
  readonly exitZeroOnWarning?: boolean;
  readonly exclude?: string[];
  readonly respectIgnoreFiles?: boolean;
  readonly forceExclude?: boolean;
  readonly excludeScripts?: boolean;
  readonly includeScripts?: boolean;
  readonly progress?: boolean;
  readonly color?: "auto" | "always" | "never";
  readonly verbose?: number;
  readonly quiet?: number;
}

export function requestFromFlags(flags: CheckFlags): ProjectRequest {
  const options: Options = {
    environment: {
      python: flags.python ?? flags.venv,
      "python-version": oneOf("--python-version", flags.pythonVersion, PYTHON_VERSIONS),
      "python-platform": flags.pythonPlatform,
      "extra-paths": flags.extraSearchPath,
      typeshed: flags.typeshed,
    },
    src: {
      exclude: flags.exclude,
      "respect-ignore-files": flags.respectIgnoreFiles,
      "exclude-scripts": flags.includeScripts ? false : flags.excludeScripts,
    },
    terminal: {
      "output-format": oneOf("--output-format", flags.outputFormat, OUTPUT_FORMATS),
      "error-on-warning": flags.exitZeroOnWarning ? false : flags.errorOnWarning,
    },
  };
  return {
    ...projectRequest(process.cwd()),
    projectDirectory: flags.project ? checkerPath(flags.project) : undefined,
    configurationFile: flags.configFile ? checkerPath(flags.configFile) : undefined,
    commandLine: [
      ...(flags.config ?? []).map((text) => parseOptions(new SourceFile("--config", text))),
      options,
      ...flags.rules.map(({ rule, level }) => ({ rules: { [rule]: level } })),
    ],
    verbose: Boolean(flags.verbose),
  };
}

function oneOf<T extends string>(
  flag: string,
  value: string | undefined,
  choices: readonly T[],
): T | undefined {
  const choice = choices.find((candidate) => candidate === value);
  if (value === undefined || choice !== undefined) return choice;
  throw new ConfigurationError(
    `Invalid value \`${value}\` for ${flag}: expected one of ${choices.join(", ")}`,
  );
}
