import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";
import { distPath } from "./disk/package-files.js";

/** A folder with these files, removed when the test ends. Scripts are made executable. */
export function scratchFolder(files: Readonly<Record<string, string | Buffer>>): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "mdtest-test-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, {
      mode: String(content).startsWith("#!") ? 0o755 : 0o644,
    });
  }
  return folder;
}

/** Every file below a folder, by its relative path. */
export function filesIn(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]),
  );
}

export function fence(language: string, ...lines: string[]): string {
  return `\`\`\`${language}\n${lines.map((line) => `${line}\n`).join("")}\`\`\`\n`;
}

/** A heading with one block of Python. */
export function section(title: string, ...code: string[]): string {
  return `# ${title}\n\n${fence("py", ...code)}`;
}

export function plainEnvironment(): NodeJS.ProcessEnv {
  const kept = Object.entries(process.env).filter(
    ([name]) => !/^(MDTEST_|VITEST|FORCE_COLOR$)/.test(name),
  );
  return { ...Object.fromEntries(kept), NO_COLOR: "1" };
}

/** Runs the built command. */
export function mdtest(
  cwd: string,
  args: readonly string[],
  variables: NodeJS.ProcessEnv = {},
): { status: number | null; stdout: string; stderr: string } {
  const env = { ...plainEnvironment(), ...variables };
  return spawnSync(process.execPath, [distPath("mdtest.js"), ...args], {
    cwd,
    env,
    encoding: "utf8",
  });
}
