import { type Command, Option } from "commander";
import type { RunFlags } from "./run.js";

/** Declares the commands that work on specs. Their code is loaded only when one runs. */
export function registerSpecCommands(program: Command): void {
  program
    .command("run", { isDefault: true })
    .description("run specs")
    .argument("[paths...]", "specs, folders of specs, or PATH:LINE for one section")
    .option("-t, --filter <text>", "only tests whose name contains this text")
    .addOption(
      new Option("--reporter <format>", "how to print the result").choices(["concise", "json"]),
    )
    .option("--no-snapshots", "do not compare the text of snapshots")
    .option("--checker <name>", "the checker to run")
    .option("--external", "install dependencies, and run the tests that have them")
    .option("-j, --jobs <count>", "how many tests to check at once", Number)
    .option("--timeout <seconds>", "the time limit for one test", Number, 30)
    .action(async (paths: string[], flags: RunFlags) => {
      process.exitCode = await (await import("./run.js")).run(paths, flags);
    });
}
