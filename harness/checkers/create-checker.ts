import { checkerNamesOf, type Project } from "../config/project.js";
import { didYouMean } from "../spec/toml.js";
import type { Checker, CheckerOptions } from "./checker.js";
import { EmbeddedChecker } from "./embedded/embedded-checker.js";
import { EMBEDDED } from "./names.js";

export const DEFAULT_TIMEOUT_SECONDS = 30;

export interface CheckerLimits {
  readonly timeoutSeconds?: number | undefined;
  readonly jobs?: number | undefined;
}

export async function createChecker(
  name: string,
  project: Project | undefined,
  cwd: string,
  limits: CheckerLimits,
): Promise<Checker> {
  const known = checkerNamesOf(project);
  if (!known.includes(name)) {
    throw new Error(
      `There is no checker \`${name}\`.${didYouMean(name, known) || ` The checkers are: ${known.join(", ")}.`}`,
    );
  }
  const { command, args, module } = project?.checkerSettings.get(name) ?? {};
  const options: CheckerOptions = {
    command: typeof command === "string" ? [command] : command,
    args,
    projectRoot: project?.root ?? cwd,
    timeoutSeconds: limits.timeoutSeconds ?? project?.timeout ?? DEFAULT_TIMEOUT_SECONDS,
    jobs: limits.jobs,
  };
  if (module !== undefined)
    return (await import("./custom-checker.js")).loadCustomChecker(name, module, options);
  if (name === EMBEDDED) return new EmbeddedChecker(options);
  return (await import("./external/index.js")).createExternalChecker(name, options);
}
