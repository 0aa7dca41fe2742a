import {
  formatPythonVersion,
  parsePythonVersion,
  type PythonVersion,
} from "../text/python-version.js";
import { ConfigurationError } from "./configuration-error.js";
import { type FileSystem, readOptionalText } from "./file-system.js";
import { baseName, joinPath, parentOf, resolvePath } from "./paths.js";

/** What the files of a Python installation or a virtual environment say. Python is never run. */
export interface PythonEnvironment {
  /** Its `sys.prefix`. */
  readonly prefix: string;
  readonly version: PythonVersion | undefined;
  readonly sitePackages: readonly string[];
}

const VERSIONED_NAME = /^(?:python|pypy)(\d\.\d\d?)t?(?:\.exe)?$/;

/** `path` is an interpreter or a `sys.prefix`. `origin` says where it came from, for errors. */
export function readPythonEnvironment(
  fileSystem: FileSystem,
  path: string,
  origin = "`python` setting",
): PythonEnvironment {
  const prefix = prefixOf(fileSystem, path);
  if (prefix === undefined) {
    throw new ConfigurationError(
      `Invalid ${origin} \`${path}\`: does not point to a Python executable or a directory on disk`,
    );
  }
  const configuration = readVenvConfiguration(fileSystem, prefix);
  const statedVersion =
    leadingVersion(configuration.get("version") ?? configuration.get("version_info")) ??
    (fileSystem.kind(path) === "file" ? interpreterVersion(fileSystem, path) : undefined);
  const sitePackages = findSitePackages(fileSystem, prefix, statedVersion);
  if (sitePackages.length === 0) {
    throw new ConfigurationError(
      `Invalid ${origin} \`${path}\`: could not find a \`site-packages\` directory for this Python installation`,
    );
  }
  const version = statedVersion ?? versionInName(baseName(parentOf(sitePackages[0]) ?? ""));
  for (const inherited of inheritedPrefixes(fileSystem, prefix, configuration)) {
    sitePackages.push(...findSitePackages(fileSystem, inherited, version));
  }
  return { prefix, version, sitePackages: [...new Set(sitePackages)] };
}

function prefixOf(fileSystem: FileSystem, path: string): string | undefined {
  const kind = fileSystem.kind(path);
  if (kind === "directory") return fileSystem.realPath(path);
  if (kind === undefined || !/^(python|pypy|graalpy)/i.test(baseName(path))) return undefined;
  // A virtual environment's interpreter is a link out of it, so only the folder is resolved.
  return fileSystem.realPath(prefixAbove(parentOf(path) ?? path));
}

/** Interpreters are in `bin` or `Scripts`, or on Windows in the prefix itself. */
function prefixAbove(directory: string): string {
  return /^(bin|scripts)$/i.test(baseName(directory))
    ? (parentOf(directory) ?? directory)
    : directory;
}

function readVenvConfiguration(fileSystem: FileSystem, prefix: string): Map<string, string> {
  const text = readOptionalText(fileSystem, joinPath(prefix, "pyvenv.cfg")) ?? "";
  const entries = text.matchAll(/^([^=\r\n]+)=(.*)$/gm);
  return new Map([...entries].map((entry) => [entry[1].trim().toLowerCase(), entry[2].trim()]));
}

/** The environment that uv layered this one over, and the base installation if it is included. */
function inheritedPrefixes(
  fileSystem: FileSystem,
  prefix: string,
  configuration: ReadonlyMap<string, string>,
): string[] {
  const prefixes: string[] = [];
  const extended = configuration.get("extends-environment");
  if (extended) prefixes.push(resolvePath(prefix, extended));
  const home = configuration.get("home");
  if (home && configuration.get("include-system-site-packages")?.toLowerCase() === "true") {
    prefixes.push(prefixAbove(fileSystem.realPath(resolvePath(prefix, home))));
  }
  return prefixes;
}

function leadingVersion(text: string | undefined): PythonVersion | undefined {
  return parsePythonVersion(text?.split(".", 2).join(".") ?? "");
}

function versionInName(name: string): PythonVersion | undefined {
  return parsePythonVersion(VERSIONED_NAME.exec(name)?.[1] ?? "");
}

function interpreterVersion(fileSystem: FileSystem, path: string): PythonVersion | undefined {
  return versionInName(baseName(path)) ?? versionInName(baseName(fileSystem.realPath(path)));
}

/** The folders for `version`, or failing that for the newest version that has any. */
function findSitePackages(
  fileSystem: FileSystem,
  prefix: string,
  version: PythonVersion | undefined,
): string[] {
  const existing = (paths: readonly string[]): string[] =>
    paths
      .map((path) => joinPath(prefix, path))
      .filter((path) => fileSystem.kind(path) === "directory")
      .map((path) => fileSystem.realPath(path));
  const installed = ["lib", "lib64"]
    .flatMap((lib) => fileSystem.readDirectory(joinPath(prefix, lib)))
    .flatMap((name) => versionInName(name) ?? [])
    .sort((left, right) => right - left);
  for (const candidate of version === undefined ? installed : [version, ...installed]) {
    const found = existing(unixLayouts(formatPythonVersion(candidate)));
    const debian = existing(["lib/python3/dist-packages"]);
    if (found.length + debian.length > 0) return [...new Set([...found, ...debian])];
  }
  return existing(["Lib/site-packages"]);
}

function unixLayouts(version: string): string[] {
  const names = [`python${version}`, `python${version}t`, `pypy${version}`];
  return [
    ...names.flatMap((name) => [`lib/${name}/site-packages`, `lib64/${name}/site-packages`]),
    `local/lib/python${version}/dist-packages`,
    `lib/python${version}/dist-packages`,
  ];
}

/** The folders that `.pth` files add to the search path, as editable installs do. */
export function editablePaths(fileSystem: FileSystem, sitePackages: string): string[] {
  return fileSystem
    .readDirectory(sitePackages)
    .filter((name) => name.endsWith(".pth") && !name.startsWith("."))
    .flatMap((name) =>
      (readOptionalText(fileSystem, joinPath(sitePackages, name)) ?? "").split("\n"),
    )
    .map((line) => line.trimEnd())
    .filter((line) => line !== "" && !/^(#|import[ \t])/.test(line))
    .map((line) => resolvePath(sitePackages, line))
    .filter((path) => fileSystem.kind(path) === "directory")
    .map((path) => fileSystem.realPath(path));
}
