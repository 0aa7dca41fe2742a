import { existsSync } from "node:fs";
import type { Environment } from "../checkers/checker.js";
import { installDependencies } from "../checkers/external/dependencies.js";

/** The site-packages folder for a test, pinned by the lock file beside its spec if there is one. */
export function installSpecDependencies(
  specPath: string,
  environment: Environment,
): Promise<string> {
  const lockFile = specPath.replace(/(\.\w+)?$/, ".lock");
  const { dependencies, pythonVersion, pythonPlatform } = environment;
  return installDependencies({
    dependencies,
    pythonVersion,
    pythonPlatform,
    lockFile: existsSync(lockFile) ? lockFile : undefined,
  });
}
