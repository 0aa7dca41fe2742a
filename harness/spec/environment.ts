import * as v from "valibot";
import {
  FILE_OPTION_SCHEMAS,
  isRuleName,
  PYTHON_VERSIONS,
  unknownRuleMessage,
} from "../../checker/index.js";
import type { Environment } from "../checkers/checker.js";
import type { Fence } from "./model.js";
import { TomlDocument } from "./toml.js";

export const SITE_PACKAGES_PLACEHOLDER = "<path-to-site-packages>";

const SUPPORTED_VERSIONS: readonly string[] = PYTHON_VERSIONS;
const PythonVersion = v.pipe(
  v.string(),
  v.check(
    (version) => SUPPORTED_VERSIONS.includes(version),
    ({ input }) => `\`${input}\` is not one of ${SUPPORTED_VERSIONS.join(", ")}`,
  ),
);

/** The tables of a spec's `toml` block, which `mdtest.toml` may have too. */
export const CONFIGURATION_ENTRIES = {
  environment: v.optional(
    v.strictObject({
      "python-version": v.optional(PythonVersion),
      "python-platform": v.optional(v.string()),
      typeshed: v.optional(v.string()),
      "extra-paths": v.optional(v.array(v.string())),
      python: v.optional(v.string()),
    }),
  ),
  ...FILE_OPTION_SCHEMAS,
  project: v.optional(v.strictObject({ dependencies: v.optional(v.array(v.string())) })),
  matrix: v.optional(
    v.strictObject({
      "python-version": v.optional(v.pipe(v.array(PythonVersion), v.nonEmpty("it is empty"))),
      "python-platform": v.optional(v.pipe(v.array(v.string()), v.nonEmpty("it is empty"))),
    }),
  ),
};

const Configuration = v.strictObject({
  log: v.optional(v.union([v.boolean(), v.string()])),
  verbose: v.optional(v.boolean()),
  system: v.optional(v.picklist(["in-memory", "os"])),
  ...CONFIGURATION_ENTRIES,
});

export type Configuration = v.InferOutput<typeof Configuration>;

/** Suites repeat a few blocks hundreds of times. */
const parsedBlocks = new Map<string, Configuration>();

export function readConfiguration({ body, line }: Fence): Configuration {
  let configuration = parsedBlocks.get(body);
  if (!configuration) {
    const document = new TomlDocument(body, line + 1);
    configuration = document.read(Configuration);
    requireKnownRules(document, configuration);
    parsedBlocks.set(body, configuration);
  }
  return configuration;
}

export function requireKnownRules(document: TomlDocument, { rules = {} }: Configuration): void {
  const unknown = Object.keys(rules).find((name) => name !== "all" && !isRuleName(name));
  if (unknown !== undefined)
    throw document.errorAt(["rules", unknown], unknownRuleMessage(unknown));
}

export interface Variant {
  readonly environment: Environment;
  /** Undefined outside a matrix. */
  readonly name: string | undefined;
}

/** The environments that a section runs in. `base` supplies each key that `own` leaves out. */
export function variantsOf(own: Configuration, base: Configuration): Variant[] {
  const axis = (key: "python-version" | "python-platform"): (string | undefined)[] => [
    ...new Set(
      own.matrix?.[key] ?? (own.environment?.[key] ? undefined : base.matrix?.[key]) ?? [undefined],
    ),
  ];
  return axis("python-version").flatMap((version) =>
    axis("python-platform").map((platform) => ({
      environment: environmentOf(own, base, version, platform),
      name: [version, platform].filter(Boolean).join(", ") || undefined,
    })),
  );
}

export const DEFAULT_ENVIRONMENT: Environment = environmentOf({}, {});

export function expandSitePackages(path: string, pythonVersion: string): string {
  return path.replace(SITE_PACKAGES_PLACEHOLDER, `lib/python${pythonVersion}/site-packages`);
}

function environmentOf(
  own: Configuration,
  base: Configuration,
  version?: string,
  platform?: string,
): Environment {
  const table = { ...base.environment, ...own.environment };
  const pythonVersion = version ?? table["python-version"] ?? "3.10";
  return {
    pythonVersion,
    pythonPlatform: platform ?? table["python-platform"] ?? "linux",
    typeshed: table.typeshed,
    extraPaths: table["extra-paths"]?.map((path) => expandSitePackages(path, pythonVersion)) ?? [],
    python: table.python,
    rules: { ...(own.rules?.all ? {} : base.rules), ...own.rules },
    analysis: { ...base.analysis, ...own.analysis },
    dependencies: own.project?.dependencies ?? base.project?.dependencies ?? [],
    verbose: own.verbose ?? false,
  };
}
