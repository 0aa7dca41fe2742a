import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as v from "valibot";
import type { Checker, CheckerOptions, CheckOutcome, CheckRequest } from "./checker.js";
import { MAX_DELAY_MS } from "./embedded/thread.js";

/** The command line is a precompiled script, which has no `import()` of its own. */
declare const bundleHost: { importPackage(url: string): Promise<unknown> } | undefined;

const Position = v.pipe(v.number(), v.integer(), v.minValue(1));
const Diagnostic = v.object({
  path: v.string(),
  line: Position,
  column: Position,
  rule: v.string(),
  severity: v.picklist(["info", "warning", "error", "fatal"]),
  message: v.string(),
  revealed: v.optional(v.string()),
  rendered: v.optional(v.string()),
});
const Outcome = v.variant("status", [
  v.object({ status: v.literal("checked"), diagnostics: v.array(Diagnostic) }),
  v.object({ status: v.literal("skipped"), reason: v.string() }),
  v.object({ status: v.literal("crashed"), message: v.string() }),
]);

/** A user's checker: the default export of a module, or what that export makes of the options. */
export async function loadCustomChecker(
  name: string,
  specifier: string,
  options: CheckerOptions,
): Promise<Checker> {
  let checker: Checker;
  try {
    const url = pathToFileURL(
      createRequire(join(options.projectRoot, "mdtest.toml")).resolve(specifier),
    ).href;
    const loaded = await (typeof bundleHost === "undefined"
      ? import(url)
      : bundleHost.importPackage(url));
    const exported = (
      loaded as { default: Checker | ((options: CheckerOptions) => Promise<Checker>) }
    ).default;
    checker = typeof exported === "function" ? await exported(options) : exported;
  } catch (error) {
    throw new Error(
      `Cannot load the checker \`${name}\` from ${specifier}: ${String(error).split("\n")[0]}`,
      { cause: error },
    );
  }
  if (typeof checker?.check !== "function" || typeof checker.version !== "function") {
    throw new Error(
      `The default export of ${specifier} is not a checker: it needs \`check\` and \`version\` methods.`,
    );
  }
  return {
    name,
    rendersSnapshots: checker.rendersSnapshots,
    version: async () => String(await checker.version()),
    check: (requests) => guardedCheck(name, checker, requests, options.timeoutSeconds),
    checkDirectory: checker.checkDirectory?.bind(checker),
    normalizeType: checker.normalizeType?.bind(checker),
    close: checker.close?.bind(checker),
  };
}

/** Turns exceptions, silence and answers of the wrong shape into crashes, so that none can pass. */
async function guardedCheck(
  name: string,
  checker: Checker,
  requests: readonly CheckRequest[],
  timeoutSeconds: number,
): Promise<CheckOutcome[]> {
  const crash = (problem: string): CheckOutcome => ({
    status: "crashed",
    message: `${name} ${problem}`,
  });
  const limit = timeoutSeconds * requests.length;
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`no answer within ${limit} s`)),
      Math.min(limit * 1000, MAX_DELAY_MS),
    );
  });
  try {
    const answers: unknown = await Promise.race([checker.check(requests), expiry]);
    if (!Array.isArray(answers) || answers.length !== requests.length) {
      return requests.map(() => crash("did not give one outcome for each request"));
    }
    return requests.map(({ files }, index) => {
      const parsed = v.safeParse(Outcome, answers[index]);
      if (!parsed.success)
        return crash(
          `gave an invalid outcome: ${v.getDotPath(parsed.issues[0]) ?? "outcome"}: ${parsed.issues[0].message}`,
        );
      const stray =
        parsed.output.status === "checked" &&
        parsed.output.diagnostics.find(({ path }) => files.every((file) => file.path !== path));
      return stray
        ? crash(`reported on ${stray.path}, which is not a file of the test`)
        : parsed.output;
    });
  } catch (error) {
    return requests.map(() =>
      crash(`failed: ${error instanceof Error ? error.message : String(error)}`),
    );
  } finally {
    clearTimeout(timer);
  }
}
