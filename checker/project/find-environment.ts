import { ConfigurationError } from "../modules/configuration-error.js";
import type { FileSystem } from "../modules/file-system.js";
import { baseName, joinPath, resolvePath } from "../modules/paths.js";
import { type PythonEnvironment, readPythonEnvironment } from "../modules/python-environment.js";

export type EnvironmentVariables = Readonly<Record<string, string | undefined>>;

/**
 * The environment of a project that names none: an activated one, the project's `.venv`, Conda's
 * base environment, or that of the first Python on `PATH`.
 */
export function findEnvironment(
  fileSystem: FileSystem,
  variables: EnvironmentVariables,
  workingDirectory: string,
  projectRoot: string | undefined,
): PythonEnvironment | undefined {
  const fromVariable = (name: string): PythonEnvironment | undefined => {
    const path = variables[name];
    if (!path) return undefined;
    return readPythonEnvironment(
      fileSystem,
      resolvePath(workingDirectory, path),
      `\`${name}\` environment variable`,
    );
  };
  const venv = projectRoot && joinPath(projectRoot, ".venv");
  return (
    fromVariable("VIRTUAL_ENV") ??
    (isBaseConda(variables) ? undefined : fromVariable("CONDA_PREFIX")) ??
    (venv && fileSystem.kind(joinPath(venv, "pyvenv.cfg"))
      ? readIfUsable(fileSystem, venv)
      : undefined) ??
    fromVariable("CONDA_PREFIX") ??
    environmentOnPath(fileSystem, variables.PATH ?? "", workingDirectory)
  );
}

/** Conda activates its base environment in every shell, so that says little about a project. */
function isBaseConda({
  CONDA_PREFIX: prefix = "",
  CONDA_DEFAULT_ENV: name,
  _CONDA_ROOT: root,
}: EnvironmentVariables): boolean {
  if (root === prefix) return true;
  return (name === "base" || name === "root") && baseName(prefix) !== name;
}

function environmentOnPath(
  fileSystem: FileSystem,
  list: string,
  workingDirectory: string,
): PythonEnvironment | undefined {
  const folders = list.split(list.includes(";") ? ";" : ":").filter(Boolean);
  const interpreter = ["python3", "python", "python.exe"]
    .flatMap((name) =>
      folders.map((folder) => resolvePath(workingDirectory, joinPath(folder, name))),
    )
    .find((path) => fileSystem.kind(path) === "file");
  return interpreter === undefined ? undefined : readIfUsable(fileSystem, interpreter);
}

/** An environment that the user did not ask for is passed over if it is broken. */
function readIfUsable(fileSystem: FileSystem, path: string): PythonEnvironment | undefined {
  try {
    return readPythonEnvironment(fileSystem, path);
  } catch (error) {
    if (error instanceof ConfigurationError) return undefined;
    throw error;
  }
}
