import { spawn } from "node:child_process";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { distPath } from "../harness/disk/package-files.js";
import { plainEnvironment, scratchFolder, section } from "../harness/testing.js";

function watch(files, ...args) {
  const cwd = scratchFolder(files);
  const child = spawn(process.execPath, [distPath("mdtest.js"), "--watch", ...args], {
    cwd,
    env: plainEnvironment(),
  });
  onTestFinished(() => void child.kill());
  let said = "";
  child.stdout.resume();
  child.stderr.on("data", (data) => (said += data));
  return {
    cwd,
    /** Saves as many editors do, by renaming. */
    save(name, text) {
      writeFileSync(join(cwd, ".swap"), text);
      renameSync(join(cwd, ".swap"), join(cwd, name));
    },
    async says(text) {
      await vi.waitFor(() => expect(said).toContain(text), 30_000);
      said = "";
    },
  };
}

const spec = (first) => section("First", ...first) + section("Second", "2");

test("only a changed section runs again, save after save", async () => {
  const { save, says } = watch({ "a.md": spec(["1"]) }, "a.md");
  await says("Ran 2 tests. In all: 2 passed.");
  save("a.md", spec(["1", "oops"]));
  await says("Ran 1 test. In all: 1 passed, 1 failed.");
  save("a.md", "```py");
  await says("1 malformed spec");
  save("a.md", spec(["3"]));
  await says("In all: 2 passed.");
});

test("libraries, new and removed specs, and the configuration are watched", async () => {
  const { cwd, save, says } = watch({
    "mdtest.toml": 'library = ["lib"]',
    "lib/mine.py": "n: int",
    "a.md": section("Uses", "from mine import n", "reveal_type(n)  # revealed: int"),
  });
  await says("In all: 1 passed.");
  save("lib/mine.py", "n: str");
  await says("In all: 0 passed, 1 failed.");
  save("b.md", spec(["1"]));
  await says("Ran 2 tests. In all: 2 passed, 1 failed.");
  save("mdtest.toml", "librar = []");
  await says("Did you mean `library`?");
  rmSync(join(cwd, "a.md"));
  await says("In all: 2 passed.");
});
