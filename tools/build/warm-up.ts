import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compiledCodePath } from "./compiled-bundle.js";

const SAMPLE = `import os

def shout(names: list[str], times: int = 1) -> str:
    return os.sep.join(names).upper() * (times + len(names))

print(shout(["a", "b"]))
`;

/** V8 accepts compiled code only under the flags that it was saved with, so none may change. */
const TRIAL_RUN = `require("node:v8").setFlagsFromString = () => {};
const loader = require(process.argv[2]);
process.argv.splice(2, 1, "check", "--quiet", "--exit-zero", "sample.py");
process.on("exit", loader.saveUsedCode);
loader.load("mdtest").command();
`;

/**
 * Keeps compiled code only for what a small check runs. Loading the rest costs a short run more than
 * compiling it on demand costs a long one.
 */
export function trimCompiledCode(dist: string): void {
  const folder = mkdtempSync(join(tmpdir(), "mdtest-build-"));
  try {
    writeFileSync(join(folder, "sample.py"), SAMPLE);
    writeFileSync(join(folder, "run.cjs"), TRIAL_RUN);
    for (const name of ["mdtest", "checker"]) rmSync(compiledCodePath(join(dist, `${name}.cjs`)));
    // With no variables, the builder's Python environment and settings play no part.
    execFileSync(process.execPath, ["run.cjs", join(dist, "loader.js")], { cwd: folder, env: {} });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
