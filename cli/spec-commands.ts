import { type Command, Option } from "commander";
import { REPORTERS } from "../harness/report/format.js";
import type { ListFlags } from "./list.js";
import {
  append,
  collectNames,
  positiveCount,
  seconds,
  shard,
  wholeNumber,
} from "./option-values.js";
import { addTrackingOptions } from "./report-tracking.js";
import type { RunFlags } from "./run-flags.js";

const isSet = (variable: string): boolean => !/^(0|false|)$/i.test(process.env[variable] ?? "");

function addSelection(command: Command): Command {
  return command
    .argument("[paths...]", "specs, folders of specs, or PATH:LINE for one section")
    .addOption(
      new Option("-t, --filter <text>", "only tests whose name contains this").env(
        "MDTEST_TEST_FILTER",
      ),
    )
    .option("--shard <i/n>", "only every nth test, from the ith", shard);
}

function addChecking(command: Command): Command {
  return addSelection(command)
    .option(
      "--checker <name>",
      "the checker to run; repeat it or use commas for several",
      collectNames,
    )
    .option("--library <dir>", "a folder that specs may import from (repeatable)", append)
    .option("--venv <dir>", "a virtual environment whose packages specs may import")
    .option("--external", "install dependencies, and run the tests that have them")
    .option("--no-snapshots", "do not compare the text of snapshots")
    .option(
      "-j, --jobs <count>",
      "how many tests to check at once (default: the cores)",
      positiveCount,
    )
    .option("--timeout <seconds>", "the time limit for one test (default: 30)", seconds);
}

/** The variables that ty's runner reads stand for flags. */
function withEnvironment(flags: RunFlags): RunFlags {
  return {
    ...flags,
    external: flags.external ?? isSet("MDTEST_EXTERNAL"),
    update: flags.update ?? (flags.snapshots && isSet("MDTEST_UPDATE_SNAPSHOTS")),
    reporter: flags.reporter ?? (isSet("MDTEST_GITHUB_ANNOTATIONS_FORMAT") ? "github" : "pretty"),
  };
}

/** Declares the commands that work on specs. Their code is loaded only when one runs. */
export function registerSpecCommands(program: Command): void {
  const run = addChecking(program.command("run", { isDefault: true }))
    .description("run specs (the default command)")
    .addOption(
      new Option("--reporter <format>", "how to print the result (default: pretty)").choices(
        REPORTERS,
      ),
    )
    .addOption(new Option("--summary <by>", "break the passes down").choices(["folder", "file"]))
    .addOption(
      new Option("-u, --update", "write missing and changed snapshots").conflicts("snapshots"),
    )
    .option("--update-assertions", "write the comments that make tests pass")
    .option("--delete-unreferenced", "after a whole run, delete .snap files that no test refers to")
    .addOption(
      new Option("-w, --watch", "run again whatever changes").conflicts([
        "shard",
        "deleteUnreferenced",
        "baseline",
        "record",
      ]),
    )
    .option("--shuffle <seed>", "check the tests in an order drawn from this number", wholeNumber)
    .action(async (paths: string[], flags: RunFlags) => {
      if (!flags.checker)
        (await import("../harness/checkers/embedded/spare-thread.js")).startSpareThread();
      const command = flags.watch
        ? (await import("./watch.js")).watch
        : (await import("./run.js")).run;
      process.exitCode = await command(paths, withEnvironment(flags));
    });
  addTrackingOptions(run);

  addChecking(program.command("review"))
    .description("go through differences, and accept or reject each")
    .action(async (paths: string[], flags: RunFlags) => {
      process.exitCode = await (await import("./review.js")).review(paths, withEnvironment(flags));
    });

  program
    .command("init")
    .description("write a first spec and an mdtest.toml")
    .argument("[dir]", "the project's folder", ".")
    .action(async (folder: string) => (await import("./init.js")).init(folder));

  addSelection(program.command("list"))
    .description("show each test with its place and its configuration")
    .addOption(
      new Option("--reporter <format>", "how to print the list")
        .choices(["pretty", "json"])
        .default("pretty"),
    )
    .action(async (paths: string[], flags: ListFlags) => {
      process.exitCode = (await import("./list.js")).list(paths, flags);
    });
}
