import { type Command, Option } from "commander";
import type { CheckFlags, RuleFlag } from "./check/flags.js";
import { append } from "./option-values.js";

const UNSUPPORTED_FLAGS = ["--fix", "--add-ignore", "-W, --watch"];

const count = (_value: string, earlier = 0): number => earlier + 1;

export function registerCheck(program: Command): void {
  const command = program
    .command("check")
    .description("type-check real files")
    .argument("[paths...]", "files or folders to check (default: the project)")
    .option("--project <dir>", "look for the project from this folder")
    .option("--python <path>", "the Python environment or interpreter whose packages are used")
    .addOption(new Option("--venv <path>").hideHelp())
    .option("--python-version <version>", "the Python version to assume")
    .option("--python-platform <platform>", "the value of sys.platform to assume, or `all`")
    .option("--typeshed <dir>", "standard-library stubs to use in place of the bundled ones")
    .option("--extra-search-path <dir>", "another folder to find modules in (repeatable)", append)
    .option("-c, --config <key=value>", "a TOML setting that beats all files (repeatable)", append)
    .addOption(new Option("--config-file <path>", "a ty.toml to use").env("TY_CONFIG_FILE"))
    .addOption(
      new Option("--output-format <format>", "full, concise, github, gitlab or junit").env(
        "TY_OUTPUT_FORMAT",
      ),
    )
    .addOption(
      new Option("--error-on-warning", "exit with 1 on warnings (the default)").conflicts([
        "exitZero",
        "exitZeroOnWarning",
      ]),
    )
    .option("--exit-zero", "exit with 0 whatever is found")
    .option("--exit-zero-on-warning", "exit with 0 unless there are errors")
    .option("--exclude <glob>", "leave out matching files (repeatable)", append)
    .option("--respect-ignore-files", "leave out what .gitignore does (the default)")
    .option("--no-respect-ignore-files", "check ignored files too")
    .option("--force-exclude", "apply exclusions to the named paths too")
    .option("--no-force-exclude", "always check the named paths (the default)")
    .option("--exclude-scripts", "leave out PEP 723 scripts that are not named")
    .option("--include-scripts", "check PEP 723 scripts (the default)")
    .option("--no-progress", "show no progress")
    .addOption(
      new Option("--color <when>", "when to use colour").choices(["auto", "always", "never"]),
    )
    .option("-v, --verbose", "say more (repeatable)", count)
    .option("-q, --quiet", "print only the count; with -qq, nothing", count);

  // Later flags beat earlier ones across all three, so they share one list.
  const rules: RuleFlag[] = [];
  for (const level of ["error", "warn", "ignore"] as const) {
    command.option(
      `--${level} <rule>`,
      `set a rule, or \`all\`, to ${level} (repeatable)`,
      (rule) => rules.push({ rule, level }),
    );
  }
  for (const flags of UNSUPPORTED_FLAGS) {
    const option = new Option(flags).hideHelp();
    command.addOption(option).on(`option:${option.name()}`, () => {
      command.error(`error: mdtest check does not support ${option.long}`, { exitCode: 2 });
    });
  }
  command.action(async (paths: string[], flags: Omit<CheckFlags, "rules">) => {
    const { runCheck } = await import("./check/run-check.js");
    process.exitCode = await runCheck(paths, { ...flags, rules });
    // Once all is written, Node need not take the heap apart.
    process.once("beforeExit", () => process.exit());
  });
}
