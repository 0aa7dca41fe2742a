import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { distPath } from "../disk/package-files.js";
import { fence, plainEnvironment, scratchFolder, section } from "../testing.js";

const MODULES = join(import.meta.dirname, "../../node_modules");

function project(files) {
  const cwd = scratchFolder({
    "vitest.config.mjs": `import mdtest from ${JSON.stringify(distPath("vitest.mjs"))};
      export default { cacheDir: ".cache", plugins: [mdtest()], test: { include: ["*.md"], includeTaskLocation: true } };`,
    ...files,
  });
  symlinkSync(MODULES, join(cwd, "node_modules"));
  return (...args) => {
    const command = [join(MODULES, "vitest/vitest.mjs"), "run", "--configLoader=native", ...args];
    const { stdout, stderr, status } = spawnSync(process.execPath, command, {
      cwd,
      env: plainEnvironment(),
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  };
}

test("each section is a test, and a failure points into the Markdown", () => {
  const skipped = `## Later\n<!-- skip-section: why -->\n${fence("py", "1")}`;
  const vitest = project({
    "a.md": `# Top\n#${section("Good", "1")}#${section("Bad", "oops")}${skipped}`,
    "b.md": "\n```py",
  });
  const { status, output } = vitest();
  expect(status).toBe(1);
  for (const text of [
    "a.md:7:1 > Top > Bad",
    "❯ a.md:10:1",
    "❯ b.md:2:1",
    "2 failed | 1 passed | 1 skipped",
  ])
    expect(output).toContain(text);
  expect(vitest("a.md:2")).toMatchObject({
    status: 0,
    output: expect.stringContaining("1 passed | 2 skipped"),
  });
});

test("only -u writes snapshots", () => {
  const vitest = project({
    "a.md": section("One", "a  # snapshot") + section("Two", "b  # snapshot"),
  });
  expect([vitest(), vitest("-u"), vitest()].map(({ status }) => status)).toEqual([1, 0, 0]);
});
