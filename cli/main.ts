import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { PACKAGE_VERSION } from "../harness/version.js";
import { registerCheck } from "./check.js";
import { registerTrackingCommands } from "./conformance-commands.js";
import { EXIT_UNABLE } from "./exit-codes.js";
import { registerSpecCommands } from "./spec-commands.js";

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_UNABLE;
    return;
  }
  const text =
    error instanceof Error ? (process.env.MDTEST_DEBUG ? error.stack : error.message) : error;
  process.stderr.write(`error: ${String(text)}\n`);
  process.exitCode = EXIT_UNABLE;
}

function onOutputError(error: NodeJS.ErrnoException): void {
  // The reader has seen enough, as with `mdtest list | head`.
  if (error.code === "EPIPE") return;
  fail(error);
  process.exit();
}

process.stdout.on("error", onOutputError);
process.stderr.on("error", () => undefined);

const program = new Command("mdtest")
  .description("Specify and test Python typing in Markdown")
  .version(PACKAGE_VERSION)
  .exitOverride();
registerSpecCommands(program);
registerCheck(program);
registerTrackingCommands(program);
// `run` is the default command, so it would take a mistyped command for a path.
program.hook("preAction", async (_, { args: [first] }) => {
  if (
    first === undefined ||
    first !== process.argv[2] ||
    !/^[a-z]+$/.test(first) ||
    existsSync(first)
  )
    return;
  const { closestMatch } = await import("../checker/index.js");
  const meant = closestMatch(
    first,
    program.commands.map((command) => command.name()),
  );
  if (meant)
    throw new Error(`There is no command or path \`${first}\`. Did you mean \`mdtest ${meant}\`?`);
});
program.parseAsync().catch(fail);
