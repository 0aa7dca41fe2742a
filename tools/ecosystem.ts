/** Runs two checkers over real packages, and prints their differences as Markdown. */
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { differencesBetween, parseFindings } from "./ecosystem/differences.js";
import {
  checkArguments,
  installProject,
  PINNED_PROJECTS,
  type Project,
} from "./ecosystem/projects.js";
import { formatReport, type ProjectResult } from "./ecosystem/report.js";
import { measure, type Measurement } from "./measure.js";

const ROOT = join(import.meta.dirname, "..");

interface Options {
  readonly old: string;
  readonly new: string;
  readonly cache: string;
}

function check(checker: string, project: Project): Measurement {
  const program = checker.endsWith(".js") ? [process.execPath, resolve(checker)] : [checker];
  const result = measure([...program, ...checkArguments(project)], project.root);
  if (result.exitCode > 1 || result.exitCode < 0) {
    console.error(`${checker} exited with ${result.exitCode} on ${project.name}\n${result.stderr}`);
    process.exitCode = 1;
  }
  return result;
}

function compare(description: string, options: Options): ProjectResult {
  const pinned = PINNED_PROJECTS.find((each) => each.startsWith(`${description}==`));
  const project = installProject(pinned ?? description, resolve(options.cache));
  const [before, after] = [options.old, options.new].map((checker) => check(checker, project));
  const differences = differencesBetween(parseFindings(before.stdout), parseFindings(after.stdout));
  return { name: project.name, differences, old: before, new: after };
}

const command = new Command("ecosystem")
  .argument("[projects...]", "a pinned project's name, or NAME==VERSION[:PACKAGE]", PINNED_PROJECTS)
  .option("--old <checker>", "ty, or the dist/mdtest.js of a build", "ty")
  .option("--new <checker>", "the same", join(ROOT, "dist/mdtest.js"))
  .option("--cache <folder>", "where projects are installed", join(ROOT, ".cache/ecosystem"))
  .parse();

try {
  const options = command.opts<Options>();
  const results = (command.processedArgs[0] as string[]).map((project) =>
    compare(project, options),
  );
  process.stdout.write(formatReport(basename(options.old), basename(options.new), results));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
}
