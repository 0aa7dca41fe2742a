import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isFolder } from "../harness/config/libraries.js";
import { PROJECT_FILE } from "../harness/config/project.js";

const FIRST_SPEC = `# My first spec

Each section with Python in it is a test. Comments say what the type checker must find.

## Revealed types

\`\`\`py
def shout(word: str) -> str:
    return word.upper()

reveal_type(shout("hello"))  # revealed: str
\`\`\`

## Errors

A test fails on an error that it does not expect, and on one that it expects in vain.

\`\`\`py
count: int = "three"  # error: [invalid-assignment]
\`\`\`
`;

function configuration(folder: string): string {
  const optional = (isOn: boolean, line: string): string => (isOn ? line : `# ${line}`);
  return `# Where the specs are.
suites = ["specs"]

# Any of embedded, ty, pyright, mypy, pyrefly and zuban.
checkers = ["embedded"]

# Your own code, and your installed packages, for specs to import.
${optional(isFolder(join(folder, "src")), 'library = ["src"]')}
${optional(existsSync(join(folder, ".venv/pyvenv.cfg")), 'venv = ".venv"')}

[environment]
python-version = "3.12"
`;
}

/** Writes a configuration and a first spec. A file that exists is never replaced. */
export function init(folder: string): void {
  const files = [
    [join(folder, PROJECT_FILE), configuration(folder)],
    [join(folder, "specs", "first.md"), FIRST_SPEC],
  ];
  for (const [path, text] of files) {
    const exists = existsSync(path);
    if (!exists) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text, { flag: "wx" });
    }
    process.stdout.write(exists ? `Kept ${path}, which exists.\n` : `Created ${path}\n`);
  }
  process.stdout.write(`Now use \`mdtest run\`${folder === "." ? "" : ` in ${folder}`}.\n`);
}
