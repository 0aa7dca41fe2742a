import { Diagnostic } from "../diagnostics/diagnostic.js";
import { isRuleName, unknownRuleMessage } from "../diagnostics/rules.js";
import { ConfigurationError } from "../modules/configuration-error.js";
import { type FileSystem, readOptionalText } from "../modules/file-system.js";
import { applyAnalysis, applyRules } from "../modules/options.js";
import { joinPath, parentOf, resolvePath } from "../modules/paths.js";
import { readPythonEnvironment } from "../modules/python-environment.js";
import { scriptMetadataText } from "../modules/script-metadata.js";
import { DEFAULT_ANALYSIS, type FileSettings, type ProgramSettings } from "../modules/settings.js";
import { SourceFile } from "../text/source-file.js";
import { choosePythonVersion } from "./choose-version.js";
import {
  findManifest,
  locateKey,
  type Manifest,
  type OptionLayer,
  type Options,
  readOptionsFile,
  scriptManifest,
} from "./configuration.js";
import { type EnvironmentVariables, findEnvironment } from "./find-environment.js";
import { compileGlobs, selectsItOrParent } from "./path-globs.js";

/** How a project was asked for. Plain data, so that each worker can load the same project. */
export interface ProjectRequest {
  readonly workingDirectory: string;
  /** Where the search for configuration starts, if not in the working directory. */
  readonly projectDirectory?: string | undefined;
  /** Read in place of the project's own configuration. */
  readonly configurationFile?: string | undefined;
  readonly userConfigurationFile?: string | undefined;
  /** Options that beat every file; later ones win. */
  readonly commandLine: readonly Options[];
  readonly variables: EnvironmentVariables;
  /** The `sys.platform` of this machine. */
  readonly platform: string;
  readonly verbose?: boolean | undefined;
}

export interface Project {
  readonly root: string;
  readonly settings: ProgramSettings;
  /** From the weakest to the strongest. */
  readonly layers: readonly OptionLayer[];
  /** Faults in the configuration that do not stop a check. */
  readonly warnings: readonly Diagnostic[];
}

/** Throws a `ConfigurationError` if the configuration cannot be used. */
export function loadProject(fileSystem: FileSystem, request: ProjectRequest): Project {
  const { workingDirectory, projectDirectory = workingDirectory, configurationFile } = request;
  requireDirectory(fileSystem, projectDirectory, "project");
  const manifest =
    configurationFile === undefined
      ? findManifest(fileSystem, projectDirectory)
      : {
          root: projectDirectory,
          layer: readOptionsFile(fileSystem, configurationFile, projectDirectory),
        };
  return assemble(fileSystem, request, manifest, false);
}

/** The project of its own that a file with PEP 723 metadata is. */
export function loadScript(
  fileSystem: FileSystem,
  request: ProjectRequest,
  path: string,
): Project | undefined {
  const text = readOptionalText(fileSystem, path) ?? "";
  const metadata = scriptMetadataText(text);
  if (metadata === undefined) return undefined;
  const manifest = scriptManifest(new SourceFile(path, text), metadata, parentOf(path) ?? path);
  const { configurationFile: file, workingDirectory } = request;
  const layer =
    file === undefined ? manifest.layer : readOptionsFile(fileSystem, file, workingDirectory);
  return assemble(fileSystem, request, { ...manifest, layer }, true);
}

/** The value that the strongest layer gives. */
export function strongest<T>(
  layers: readonly OptionLayer[],
  pick: (options: Options, directory: string) => T | undefined,
): T | undefined {
  return layers
    .map(({ options, directory }) => pick(options, directory))
    .findLast((value) => value !== undefined);
}

function assemble(
  fileSystem: FileSystem,
  request: ProjectRequest,
  manifest: Manifest,
  isScript: boolean,
): Project {
  const { workingDirectory, userConfigurationFile: userFile, variables } = request;
  const { root } = manifest;
  const layers: OptionLayer[] = [
    ...(userFile && fileSystem.kind(userFile) === "file"
      ? [readOptionsFile(fileSystem, userFile, root)]
      : []),
    ...(manifest.layer ? [manifest.layer] : []),
    ...request.commandLine.map((options) => ({ options, directory: workingDirectory })),
  ];
  const pathOption = (key: "python" | "typeshed"): string | undefined =>
    strongest(
      layers,
      ({ environment }, directory) =>
        environment?.[key] && resolvePath(directory, environment[key]),
    );
  const folders = (key: "root" | "extra-paths"): string[] =>
    layers
      .toReversed()
      .flatMap(({ options, directory }) =>
        (options.environment?.[key] ?? []).map((path) =>
          requireDirectory(fileSystem, resolvePath(directory, path), key),
        ),
      );
  const python = pathOption("python");
  const environment = python
    ? readPythonEnvironment(fileSystem, python)
    : findEnvironment(fileSystem, variables, workingDirectory, isScript ? undefined : root);
  const hasRoots = isScript || layers.some(({ options }) => options.environment?.root);
  const fileSettings = layers.reduce<FileSettings>(
    (base, { options }) => applyOptions(base, options),
    {
      rules: new Map(),
      analysis: DEFAULT_ANALYSIS,
    },
  );
  const settings: ProgramSettings = {
    ...fileSettings,
    ...choosePythonVersion(layers, manifest, environment),
    pythonPlatform:
      strongest(layers, (options) => options.environment?.["python-platform"]) ?? request.platform,
    roots: hasRoots ? folders("root") : defaultRoots(fileSystem, manifest),
    extraPaths: [...folders("extra-paths"), ...pythonPathFolders(fileSystem, request)],
    typeshed: pathOption("typeshed"),
    python: python ?? environment?.prefix,
    workingDirectory,
    verbose: request.verbose,
    isScript,
    overrides: overridesOf(layers, fileSettings),
  };
  return { root, settings, layers, warnings: layers.flatMap(unknownRules) };
}

function applyOptions(base: FileSettings, { rules, analysis }: Options): FileSettings {
  return { rules: applyRules(base.rules, rules), analysis: applyAnalysis(base.analysis, analysis) };
}

function overridesOf(
  layers: readonly OptionLayer[],
  base: FileSettings,
): ProgramSettings["overrides"] {
  const overrides = layers.flatMap(({ options, directory }) =>
    (options.overrides ?? []).map((override) => ({
      override,
      include: override.include && compileGlobs(override.include, directory),
      exclude: compileGlobs(override.exclude ?? [], directory),
    })),
  );
  return (path) =>
    overrides
      .filter(
        ({ include, exclude }) =>
          (!include || selectsItOrParent(include, path)) && !selectsItOrParent(exclude, path),
      )
      .reduce((settings, { override }) => applyOptions(settings, override), base);
}

/** The root, after the folders that common layouts keep their packages in. */
function defaultRoots(fileSystem: FileSystem, { root, name }: Manifest): string[] {
  const has = (path: string): boolean => fileSystem.kind(joinPath(root, path)) !== undefined;
  const nested = name !== undefined && has(`${name}/${name}`) ? [name] : [];
  const folders = ["src", ...nested, "python"].filter(
    (folder) =>
      fileSystem.kind(joinPath(root, folder)) === "directory" &&
      !has(`${folder}/__init__.py`) &&
      !has(`${folder}/__init__.pyi`),
  );
  return [...folders.map((folder) => joinPath(root, folder)), root];
}

function pythonPathFolders(
  fileSystem: FileSystem,
  { variables, platform, workingDirectory }: ProjectRequest,
): string[] {
  return (variables.PYTHONPATH ?? "")
    .split(platform === "win32" ? ";" : ":")
    .filter(Boolean)
    .map((path) => resolvePath(workingDirectory, path))
    .filter((path) => fileSystem.kind(path) === "directory");
}

function requireDirectory(fileSystem: FileSystem, path: string, setting: string): string {
  if (fileSystem.kind(path) === "directory") return path;
  throw new ConfigurationError(
    `Invalid \`${setting}\` setting: ${path} does not point to a directory`,
  );
}

function unknownRules({ options, source }: OptionLayer): Diagnostic[] {
  const names = [options, ...(options.overrides ?? [])].flatMap(({ rules }) =>
    Object.keys(rules ?? {}),
  );
  return [...new Set(names)]
    .filter((name) => name !== "all" && !isRuleName(name))
    .map((name) => {
      const span = (source && locateKey(source, name)?.key) ?? {
        file: new SourceFile("", ""),
        start: 0,
        end: 0,
      };
      const warning = new Diagnostic("unknown-rule", span, unknownRuleMessage(name));
      warning.severity = "warning";
      return warning;
    });
}
