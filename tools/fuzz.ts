/** Feeds damaged copies of real files to the parsers and the checker, and saves those that fail. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { TARGET_NAMES, type TargetName } from "./fuzz/targets.js";
import { buildWorker, type Failure, runBatch } from "./fuzz/watchdog.js";

const ROOT = join(import.meta.dirname, "..");

interface Options {
  readonly target: readonly TargetName[];
  readonly seed: number;
  readonly from: number;
  readonly count: number;
  readonly timeout: number;
  readonly out: string;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

function save(folder: string, { input: { origin, text, program }, cause }: Failure): void {
  const files = new Map(program?.files.map((file) => [file.path, file.text]));
  files.set(program?.path ?? "input.txt", text);
  files.set(
    "cause.txt",
    `${cause}\nFrom ${origin}\n${JSON.stringify(program?.environment ?? {})}\n`,
  );
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

async function fuzz(roots: readonly string[], options: Options, script: string): Promise<void> {
  const { seed, from, count } = options;
  for (const target of options.target) {
    let failed = 0;
    await runBatch(
      script,
      { target, roots, seed, from, to: from + count },
      options.timeout,
      (failure) => {
        const folder = join(options.out, `${target}-${seed}-${failure.index}`);
        save(folder, failure);
        console.log(`${folder}: ${failure.cause.split("\n", 1)[0]}`);
        failed++;
        process.exitCode = 1;
      },
    );
    console.log(`${target}: ${count} inputs, ${failed} failed`);
  }
}

const command = new Command("fuzz")
  .argument("[paths...]", "specs, snapshots and Python files, or folders of them", [
    join(ROOT, "resources/mdtest"),
  ])
  .addOption(
    new Option("--target <names...>", "what to feed").choices(TARGET_NAMES).default(TARGET_NAMES),
  )
  .option("--seed <number>", "chooses the inputs", wholeNumber, 1)
  .option("--from <number>", "the number of the first input", wholeNumber, 0)
  .option("--count <number>", "inputs for each target", wholeNumber, 20_000)
  .option(
    "--timeout <seconds>",
    "the processor time after which an input has hung",
    wholeNumber,
    10,
  )
  .option("--out <folder>", "where failing inputs are saved", join(ROOT, ".cache/fuzz"))
  .parse();

const scratch = mkdtempSync(join(tmpdir(), "mdtest-fuzz-"));
try {
  await fuzz(
    command.processedArgs[0] as string[],
    command.opts<Options>(),
    await buildWorker(scratch),
  );
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
