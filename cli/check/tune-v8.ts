import { setFlagsFromString } from "node:v8";

/**
 * A check spreads its time over thousands of functions. Optimizing them as eagerly as V8 would takes
 * a core from the checking threads, and gains less than it costs.
 */
export function tuneV8(): void {
  setFlagsFromString("--no-turbo-inlining");
  // Later versions have no such flag, and a middle tier that makes it needless.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=300000");
}
