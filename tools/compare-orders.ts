/** Checks real packages in several orders and with several workers, and prints what differs. */
import { join, resolve } from "node:path";
import { Command } from "commander";
import { globSync } from "tinyglobby";
import { checkFiles } from "../harness/disk/check-files.js";
import type { CheckJob } from "../harness/disk/project-checker.js";
import { projectRequest } from "../harness/disk/project-request.js";
import {
  installProject,
  PINNED_PROJECTS,
  type Project,
  PYTHON_VERSION,
} from "./ecosystem/projects.js";
import { Random } from "./fuzz/random.js";

interface Arrangement {
  readonly name: string;
  readonly maxThreads: number;
  order(files: readonly string[]): string[];
}

const ARRANGEMENTS: readonly Arrangement[] = [
  { name: "reversed", maxThreads: 1, order: (files) => files.toReversed() },
  {
    name: "shuffled, 3 workers",
    maxThreads: 3,
    order: (files) => new Random("orders").shuffle(files),
  },
];

async function differencesIn({ root, packageName, environment }: Project): Promise<string[]> {
  const commandLine = [
    { environment: { python: environment, "python-version": PYTHON_VERSION } },
  ] as const;
  const job: CheckJob = {
    request: { ...projectRequest(root), commandLine },
    format: "full",
    color: false,
  };
  const check = async (files: readonly string[], maxThreads: number): Promise<string[]> =>
    (await checkFiles(job, files, { maxThreads })).map(({ text }) => text);

  const files = globSync(`${packageName}/**/*.{py,pyi}`, { cwd: root, absolute: true }).sort();
  const expected = await check(files, 1);
  const differences = expected.filter((text) => text.includes("[internal-error]"));
  for (const { name, order, maxThreads } of ARRANGEMENTS) {
    const actual = await check(order(files), maxThreads);
    if (actual.join() === expected.join()) continue;
    const lost = expected.filter((text) => !actual.includes(text)).map((text) => `- ${text}`);
    const gained = actual.filter((text) => !expected.includes(text)).map((text) => `+ ${text}`);
    differences.push([`${name}:`, ...lost, ...gained].join("\n"));
  }
  return differences;
}

const command = new Command("compare-orders")
  .argument("[projects...]", "a pinned project's name, or NAME==VERSION[:PACKAGE]", PINNED_PROJECTS)
  .option(
    "--cache <folder>",
    "where projects are installed",
    join(import.meta.dirname, "../.cache/ecosystem"),
  )
  .parse();

try {
  for (const description of command.processedArgs[0] as string[]) {
    const pinned = PINNED_PROJECTS.find((each) => each.startsWith(`${description}==`));
    const project = installProject(
      pinned ?? description,
      resolve(command.opts<{ cache: string }>().cache),
    );
    const differences = await differencesIn(project);
    console.log(
      [`${project.name}: ${differences.length > 0 ? "differs" : "the same"}`, ...differences].join(
        "\n",
      ),
    );
    if (differences.length > 0) process.exitCode = 1;
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
