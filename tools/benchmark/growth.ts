import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { markdownTable } from "../markdown-table.js";
import { interleave, type Job, MDTEST } from "./runs.js";

/** A kind of input that can be made at any size. */
interface Dimension {
  readonly name: string;
  /** Large enough that start-up does not hide how the cost grows. */
  readonly size: number;
  readonly command: "run" | "check";
  files(size: number): Record<string, string>;
}

const FACTOR = 10;

function times<T>(count: number, make: (n: number) => T): T[] {
  return Array.from({ length: count }, (_, n) => make(n));
}

function lines(count: number, make: (n: number) => string): string {
  return `${times(count, make).join("\n")}\n`;
}

export function specSection(n: number): string {
  return `## Test ${n}

\`\`\`py
class Box${n}:
    def items(self, limit: int | None = None) -> list[str]:
        return [str(n) for n in range(limit or ${n})]

reveal_type(Box${n}().items()[0].split())  # revealed: list[str]
\`\`\`
`;
}

function moduleText(n: number): string {
  return `from module${n >> 1} import Node${n >> 1} as Parent

class Node${n}:
    def __init__(self, parent: "Parent | None", labels: list[str]) -> None:
        self.parent = parent
        self.index = {label: at for at, label in enumerate(labels)}

    def depth(self) -> int:
        return len(self.index) if self.parent is None else self.parent.depth() + 1
`;
}

const DIMENSIONS: readonly Dimension[] = [
  {
    name: "tests in a spec",
    size: 1000,
    command: "run",
    files: (size) => ({ "spec.md": lines(size, specSection) }),
  },
  {
    name: "specs in a run",
    size: 500,
    command: "run",
    files: (size) => Object.fromEntries(times(size, (n) => [`spec${n}.md`, specSection(n)])),
  },
  {
    name: "files in a project",
    size: 500,
    command: "check",
    files: (size) => Object.fromEntries(times(size, (n) => [`module${n}.py`, moduleText(n)])),
  },
  {
    name: "statements in a function",
    size: 2000,
    command: "check",
    files: (size) => ({
      "main.py": `def main(v0: int, text: str | None) -> None:\n${lines(size / 4, (n) => `    v${n + 1} = abs(v${n})\n    if text and v${n} > 1:\n        text = text.strip()\n    print(text)`)}`,
    }),
  },
  {
    name: "members of a literal union",
    size: 1000,
    command: "check",
    files: (size) => ({
      "main.py": `from typing import Literal\n\nKey = Literal[\n${lines(size, (n) => `    "key${n}",`)}]\n\ndef main(key: Key | None) -> Key:\n    if key is None or key == "key1":\n        return "key0"\n    print(key.upper(), [key], {key: 1})\n    return key\n`,
    }),
  },
  {
    name: "members of an enum",
    size: 1000,
    command: "check",
    files: (size) => ({
      "main.py": `from enum import Enum\n\nclass Code(Enum):\n${lines(size, (n) => `    C${n} = ${n}`)}\ndef main(code: Code) -> int:\n    if code is Code.C0 or code == Code.C1:\n        return 0\n    match code:\n        case Code.C2:\n            return 1\n        case _:\n            return code.value\n`,
    }),
  },
];

function jobFor(scratch: string, dimension: Dimension, size: number): Job {
  const cwd = join(scratch, `${dimension.name} ${size}`);
  mkdirSync(cwd);
  for (const [name, text] of Object.entries(dimension.files(size)))
    writeFileSync(join(cwd, name), text);
  return { command: [...MDTEST, dimension.command, "."], cwd };
}

export function growthTable(scratch: string, rounds: number, filter: string): string {
  const rows = DIMENSIONS.filter(({ name }) => name.includes(filter)).map((dimension) => {
    const { name, size } = dimension;
    const [small, large] = interleave(
      [size, size * FACTOR].map((each) => jobFor(scratch, dimension, each)),
      rounds,
    );
    return [
      name,
      `${size} → ${size * FACTOR}`,
      `${small.wallSeconds.toFixed(2)} → ${large.wallSeconds.toFixed(2)}`,
      (large.wallSeconds / small.wallSeconds).toFixed(1),
      `${Math.round(small.peakMebibytes)} → ${Math.round(large.peakMebibytes)}`,
      (large.peakMebibytes / small.peakMebibytes).toFixed(1),
    ];
  });
  return markdownTable(["Ten times the", "Size", "Wall s", "×", "MiB", "×"], rows);
}
