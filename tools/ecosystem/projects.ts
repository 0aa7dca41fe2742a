import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const PYTHON_VERSION = "3.11";

/** Dependencies resolve as on this day, so that a report can be made again. */
const RESOLVED_AT = "2026-12-21";

export const PINNED_PROJECTS = [
  "rich==15.0.0",
  "httpx==0.29.0",
  "attrs==26.1.0:attr",
  "black==26.12.0",
  "flask==3.1.3",
  "pydantic==2.14.4",
  "anyio==4.16.0",
  "click==8.5.1",
  "jinja2==3.1.6",
  "more-itertools==11.2.1",
  "pytest==9.2.0:_pytest",
  "requests==2.34.2",
  "sqlalchemy==2.1.10",
  "tornado==6.6.2",
];

export interface Project {
  readonly name: string;
  /** Holds a copy of the package, so that checkers take it as the project's own code. */
  readonly root: string;
  readonly packageName: string;
  readonly environment: string;
}

/** Installs `name==version`, or `name==version:package` where the folder has another name. */
export function installProject(description: string, cache: string): Project {
  const match = /^((\w[\w.-]*)==[\w.!+-]+)(?::(\w+))?$/.exec(description);
  if (!match) throw new Error(`Expected NAME==VERSION[:PACKAGE], found "${description}".`);
  const [, requirement, name, packageName = name.toLowerCase().replaceAll("-", "_")] = match;
  const folder = join(cache, requirement.replace("==", "-"));
  const project = {
    name,
    root: join(folder, "project"),
    packageName,
    environment: join(folder, "venv"),
  };
  const settings = join(project.root, "pyrightconfig.json");
  if (existsSync(settings)) return project;

  rmSync(folder, { recursive: true, force: true });
  mkdirSync(project.root, { recursive: true });
  const uv = (...args: string[]): unknown =>
    execFileSync("uv", ["--quiet", ...args], { stdio: ["ignore", "ignore", "inherit"] });
  uv("venv", "--python", PYTHON_VERSION, project.environment);
  uv(
    "pip",
    "install",
    "--python",
    project.environment,
    "--only-binary",
    ":all:",
    "--exclude-newer",
    RESOLVED_AT,
    requirement,
  );
  const installed = join(
    project.environment,
    `lib/python${PYTHON_VERSION}/site-packages`,
    packageName,
  );
  cpSync(installed, join(project.root, packageName), { recursive: true });
  rmSync(installed, { recursive: true });
  // An empty configuration marks the root, and keeps any `.gitignore` above it from mattering.
  writeFileSync(join(project.root, "ty.toml"), "[src]\nrespect-ignore-files = false\n");
  writeFileSync(
    settings,
    JSON.stringify({ venvPath: "..", venv: "venv", pythonVersion: PYTHON_VERSION }),
  );
  return project;
}

/** The arguments with which `ty check` and `mdtest check` check the project. */
export function checkArguments({ environment, packageName }: Project): string[] {
  return [
    "check",
    "--output-format",
    "concise",
    "--python",
    environment,
    "--python-version",
    PYTHON_VERSION,
    packageName,
  ];
}
