import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The path of a built file, whether this code runs from `dist/` or from source. */
export function distPath(name: string): string {
  const here = dirname(fileURLToPath(import.meta.url));
  const isSource = import.meta.url.endsWith(".ts");
  const path = isSource ? join(here, "../../dist", name) : join(here, name);
  if (isSource && !existsSync(path)) throw new Error(`${path} is missing: run \`npm run build\``);
  return path;
}

/** The script to start a `Worker` with, for the source file `NAME.worker.ts`. */
export function workerPath(name: string): string {
  return distPath(`${name}.worker.js`);
}
