/** Measures whole processes: against pyright and ty, on larger inputs, and over time. Prints Markdown. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Argument, Command } from "commander";
import { growthTable } from "./benchmark/growth.js";
import { memoryTable } from "./benchmark/memory.js";
import { ROOT } from "./benchmark/runs.js";
import { speedTable } from "./benchmark/speed.js";

const command = new Command("benchmark")
  .addArgument(new Argument("[table]").choices(["speed", "growth", "memory"]).default("speed"))
  .option("--rounds <n>", "runs of each program, of which the median counts", "5")
  .option("--only <text>", "the rows whose names have this text", "")
  .option("--cache <folder>", "where projects are installed", join(ROOT, ".cache/ecosystem"))
  .parse();
const { rounds, only, cache } = command.opts<{ rounds: string; only: string; cache: string }>();
if (!/^[1-9]\d*$/.test(rounds)) command.error("--rounds takes a positive whole number.");

const scratch = mkdtempSync(join(tmpdir(), "mdtest-benchmark-"));
try {
  const [table] = command.processedArgs as [string];
  if (table === "speed") console.log(speedTable(scratch, resolve(cache), Number(rounds), only));
  else if (table === "growth") console.log(growthTable(scratch, Number(rounds), only));
  else console.log(await memoryTable(scratch, only));
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
