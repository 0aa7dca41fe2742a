import { type Command, Option } from "commander";
import type { CompareOptions } from "./compare.js";
import type { ConformanceOptions } from "./conformance.js";
import { collectNames } from "./option-values.js";
import type { ReportOptions } from "./report.js";
import { addTrackingOptions } from "./report-tracking.js";

function reporter(...formats: string[]): Option {
  return new Option("--reporter <format>", "how to print the result")
    .choices(formats)
    .default(formats[0]);
}

/** Declares the commands that score and track. Their code is loaded only when one runs. */
export function registerTrackingCommands(program: Command): void {
  const conformance = program
    .command("conformance")
    .description("score a checker on the typing conformance suite")
    .argument("<dir>", "a python/typing checkout, or its conformance folder")
    .option(
      "--checker <name>",
      "the checker to run; repeat it or use commas for several",
      collectNames,
    )
    .option("--stored", "also show the results that the suite stores for other checkers")
    .addOption(reporter("pretty", "json"))
    .action(async (directory: string, options: ConformanceOptions) => {
      process.exitCode = await (await import("./conformance.js")).conformance(directory, options);
    });
  addTrackingOptions(conformance);

  program
    .command("compare")
    .description("show what changed between two JSON reports; exits 1 on a regression")
    .argument("<old>", "the earlier report")
    .argument("<new>", "the later report")
    .addOption(reporter("pretty", "json", "markdown"))
    .action(async (oldPath: string, newPath: string, options: CompareOptions) => {
      process.exitCode = (await import("./compare.js")).compare(oldPath, newPath, options);
    });

  const merge = program
    .command("merge")
    .description("join the JSON reports of shards, and print the whole")
    .argument("<reports...>", "reports of one kind")
    .action(async (paths: string[], options: ConformanceOptions) => {
      process.exitCode = await (await import("./merge.js")).merge(paths, options);
    });
  addTrackingOptions(merge);

  program
    .command("report")
    .description("write a self-contained HTML page from JSON reports")
    .argument("[reports...]", "spec and conformance reports")
    .option("--history <file>", "chart the runs that --record kept in this file")
    .option("--suite <dir>", "the conformance suite, to show the lines around its failures")
    .option("-o, --output <file>", "the page to write", "mdtest-report.html")
    .action(async (paths: string[], options: ReportOptions) => {
      (await import("./report.js")).report(paths, options);
    });
}
