import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkArguments, installProject, PINNED_PROJECTS } from "../ecosystem/projects.js";
import { markdownTable } from "../markdown-table.js";
import { TY_SUITE, TYPING_SUITE } from "../testing/requirements.js";
import { interleave, type Job, MDTEST, PYRIGHT, type Usage } from "./runs.js";

interface Workload {
  readonly name: string;
  /** The most that our wall time may be, as a share of pyright's. */
  readonly target: number;
  jobs(): { ours: Job; pyright: Job; ty?: Job };
}

const SMALL_SPEC = "# Sums\n\n```py\nreveal_type(len([1, 2]) + 1)  # revealed: int\n```\n";

function checkJobs(
  cwd: string,
  args: readonly string[],
  pyrightArgs: readonly string[],
): Required<ReturnType<Workload["jobs"]>> {
  return {
    ours: { command: [...MDTEST, ...args], cwd },
    pyright: { command: [...PYRIGHT, ...pyrightArgs], cwd },
    ty: { command: ["ty", ...args], cwd },
  };
}

function workloadsIn(scratch: string, cache: string): Workload[] {
  const oneLine = join(scratch, "one-line");
  mkdirSync(oneLine);
  writeFileSync(join(oneLine, "main.py"), "print(len([1, 2]) + 1)\n");
  writeFileSync(join(scratch, "small.md"), SMALL_SPEC);
  const oneLineJobs = checkJobs(oneLine, ["check", "main.py"], ["main.py"]);

  const typing = join(scratch, "typing");
  cpSync(join(TYPING_SUITE, "tests"), typing, { recursive: true });
  const typingJobs = checkJobs(
    typing,
    ["check", "--output-format", "concise", "."],
    ["--pythonversion", "3.12", "."],
  );

  const runJob = (path: string): Job => ({ command: [...MDTEST, "run", path], cwd: scratch });
  const projects = PINNED_PROJECTS.filter((each) => /^(rich|black|pydantic)==/.test(each)).map(
    (description): Workload => ({
      name: `check ${description.split("==")[0]}`,
      target: 0.33,
      jobs() {
        const project = installProject(description, cache);
        return checkJobs(project.root, checkArguments(project), [project.packageName]);
      },
    }),
  );
  return [
    { name: "check one line", target: 0.25, jobs: () => oneLineJobs },
    { name: "check typing suite", target: 0.3, jobs: () => typingJobs },
    ...projects,
    {
      name: "run ty suite",
      target: 2,
      jobs: () => ({ ours: runJob(TY_SUITE), pyright: typingJobs.pyright }),
    },
    {
      name: "run small spec",
      target: 0.35,
      jobs: () => ({ ours: runJob("small.md"), pyright: oneLineJobs.pyright }),
    },
  ];
}

function describe(usage: Usage | undefined): string {
  if (!usage) return "";
  return `${usage.wallSeconds.toFixed(2)} / ${usage.cpuSeconds.toFixed(2)} / ${Math.round(usage.peakMebibytes)}`;
}

export function speedTable(scratch: string, cache: string, rounds: number, filter: string): string {
  const rows = workloadsIn(scratch, cache)
    .filter(({ name }) => name.includes(filter))
    .map(({ name, target, jobs }) => {
      const [ours, pyright, ty] = interleave(Object.values(jobs()), rounds) as [
        Usage,
        Usage,
        Usage?,
      ];
      const ratio = (other: Usage): string => (ours.wallSeconds / other.wallSeconds).toFixed(2);
      return [
        name,
        describe(ours),
        describe(pyright),
        describe(ty),
        ratio(pyright),
        target,
        ty ? ratio(ty) : "",
      ];
    });
  const header = [
    "Work (wall s / CPU s / MiB)",
    "mdtest",
    "pyright",
    "ty",
    "× pyright",
    "Target",
    "× ty",
  ];
  return markdownTable(header, rows);
}
