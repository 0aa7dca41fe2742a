import type { Checker } from "./checker.js";
import { EMBEDDED, EmbeddedChecker } from "./embedded/embedded-checker.js";

export interface CheckerOptions {
  readonly projectRoot: string;
  readonly timeoutSeconds: number;
  readonly jobs?: number | undefined;
}

export async function createChecker(name: string, options: CheckerOptions): Promise<Checker> {
  if (name === EMBEDDED) return new EmbeddedChecker(options);
  return (await import("./external/index.js")).createExternalChecker(name, options);
}
