import { accessSync, constants, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { ProgramError } from "./process.js";

const WINDOWS = process.platform === "win32";
export const SCRIPTS_FOLDER = WINDOWS ? "Scripts" : "bin";

function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** The activated virtual environment, else the project's `.venv`. */
function projectEnvironment(projectRoot: string): string | undefined {
  return [process.env.VIRTUAL_ENV, join(projectRoot, ".venv")].find(
    (folder) => folder && existsSync(folder),
  );
}

export function sitePackagesOf(environment: string): string[] {
  const lib = join(environment, "lib");
  const versions = existsSync(lib) ? readdirSync(lib).sort() : [];
  return [
    ...versions.map((version) => join(lib, version, "site-packages")),
    join(environment, "Lib", "site-packages"),
  ].filter((folder) => existsSync(folder));
}

/** The `site-packages` folders of the project's virtual environment, if it has one. */
export function environmentPackages(projectRoot: string): string[] {
  const environment = projectEnvironment(resolve(projectRoot));
  return environment ? sitePackagesOf(environment) : [];
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A name is sought in the project's environment, then `node_modules`, then on `PATH`. */
export function findExecutable(name: string, projectRoot: string): string | undefined {
  const root = resolve(projectRoot);
  if (/[\\/]/.test(name)) return spellingsOf(resolve(root, name)).find(isExecutable);
  const environment = projectEnvironment(root);
  const folders = [
    ...(environment ? [join(environment, SCRIPTS_FOLDER)] : []),
    ...ancestors(root).map((folder) => join(folder, "node_modules", ".bin")),
    ...(process.env.PATH ?? "").split(delimiter).filter(Boolean),
  ];
  return folders.flatMap((folder) => spellingsOf(resolve(folder, name))).find(isExecutable);
}

function spellingsOf(path: string): string[] {
  if (!WINDOWS) return [path];
  return /\.(exe|com)$/i.test(path) ? [path] : [`${path}.exe`, `${path}.com`];
}

/** The script of the npm package `name`. On Windows npm wraps it in a file that only a shell runs. */
function findPackageScript(name: string, projectRoot: string): string | undefined {
  const manifest = ancestors(resolve(projectRoot))
    .map((folder) => join(folder, "node_modules", name, "package.json"))
    .find((path) => existsSync(path));
  if (manifest === undefined) return undefined;
  const { bin } = JSON.parse(readFileSync(manifest, "utf8")) as {
    bin?: string | Record<string, string>;
  };
  const script = typeof bin === "string" ? bin : bin?.[name];
  return script && join(dirname(manifest), script);
}

/** The command with its program made absolute, or an error that says how to get the program. */
export function locateCommand(
  command: readonly string[],
  projectRoot: string,
  advice: string,
): string[] {
  const program = findExecutable(command[0], projectRoot);
  if (program) return [program, ...command.slice(1)];
  const script = findPackageScript(command[0], projectRoot);
  if (script) return [process.execPath, script, ...command.slice(1)];
  const where = /[\\/]/.test(command[0])
    ? "is not an executable file"
    : "was not found in the project's environment or on PATH";
  throw new ProgramError(`\`${command[0]}\` ${where}. ${advice}`);
}
