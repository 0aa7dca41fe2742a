/** Runs `mdtest review` in tmux, and saves its screen as docs/review.svg. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { distPath } from "../harness/disk/package-files.js";

const [COLUMNS, ROWS] = [100, 30];
const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8.4, 19, 14];
const [BACKGROUND, FOREGROUND] = ["#1c1f26", "#d8dee9"];
const COLORS: Readonly<Record<number, string>> = {
  31: "#f28b82",
  32: "#8fd694",
  33: "#f2d377",
  36: "#7cd4e0",
};
const ATTEMPTS = 100;

const SPEC = `# Shapes

## A radius is a number

A circle cannot be made from a word. The message points at the argument, and at the parameter.

\`\`\`py
def circle(radius: int) -> None: ...

circle("wide")  # snapshot
\`\`\`

\`\`\`snapshot
error[invalid-argument-type]: Argument to function \`circle\` is wrong
 --> src/mdtest_snippet.py:3:8
  |
3 | circle("wide")  # snapshot
  |        ^^^^^^ Expected \`int\`, found \`str\`
info: Function defined here
 --> src/mdtest_snippet.py:1:5
  |
1 | def circle(radius: int) -> None: ...
  |     ^^^^^^ ----------- Parameter declared here
\`\`\`

## Corners are counted

\`\`\`py
reveal_type([3, 4])  # revealed: list[float]
\`\`\`
`;

async function captureReview(folder: string): Promise<string> {
  const tmux = (...args: string[]): string =>
    execFileSync("tmux", ["-u", "-S", join(folder, "socket"), ...args], { encoding: "utf8" });
  writeFileSync(join(folder, "shapes.md"), SPEC);
  tmux(
    "new-session",
    "-d",
    "-x",
    `${COLUMNS}`,
    "-y",
    `${ROWS}`,
    "-c",
    folder,
    "env",
    "-u",
    "NO_COLOR",
    process.execPath,
    distPath("mdtest.js"),
    "review",
  );
  try {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const screen = tmux("capture-pane", "-p", "-e");
      if (screen.includes("accepted")) return screen;
      await setTimeout(200);
    }
    throw new Error("The review did not appear.");
  } finally {
    tmux("kill-session");
  }
}

function asSvg(screen: string): string {
  const lines = screen.trimEnd().split("\n");
  const shapes: string[] = [];
  const active = new Set<number>();
  const endedBy: Readonly<Record<number, number[]>> = { 22: [1, 2], 27: [7] };
  let color = FOREGROUND;
  lines.forEach((line, row) => {
    let x = MARGIN;
    const y = MARGIN + row * CELL_HEIGHT;
    line.split("\x1b[").forEach((part, index) => {
      const codesEnd = index === 0 ? -1 : part.indexOf("m");
      for (const code of index === 0 ? [] : part.slice(0, codesEnd).split(";").map(Number)) {
        for (const ended of code === 0 ? [...active] : (endedBy[code] ?? [])) active.delete(ended);
        active.add(code);
        color = code === 0 || code === 39 ? FOREGROUND : (COLORS[code] ?? color);
      }
      const text = part.slice(codesEnd + 1);
      const width = (text.length * CELL_WIDTH).toFixed(1);
      const style = `fill="${active.has(7) ? BACKGROUND : color}"${active.has(1) ? ' font-weight="bold"' : ""}${active.has(2) ? ' opacity=".6"' : ""}`;
      const escaped = text
        .replaceAll("&", "&amp;")
        .replaceAll("<", "&lt;")
        .replaceAll(" ", "\u00a0");
      if (active.has(7) && text)
        shapes.push(
          `<rect x="${x.toFixed(1)}" y="${y}" width="${width}" height="${CELL_HEIGHT}" fill="${color}"/>`,
        );
      if (text.trim())
        shapes.push(
          `<text x="${x.toFixed(1)}" y="${y + 14}" textLength="${width}" ${style}>${escaped}</text>`,
        );
      x += text.length * CELL_WIDTH;
    });
  });
  const size = `width="${COLUMNS * CELL_WIDTH + 2 * MARGIN}" height="${lines.length * CELL_HEIGHT + 2 * MARGIN}"`;
  const background = `<rect ${size} rx="8" fill="${BACKGROUND}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="monospace" font-size="14">\n${background}\n${shapes.join("\n")}\n</svg>\n`;
}

const folder = mkdtempSync(join(tmpdir(), "mdtest-picture-"));
try {
  writeFileSync(
    join(import.meta.dirname, "../docs/review.svg"),
    asSvg(await captureReview(folder)),
  );
} finally {
  rmSync(folder, { recursive: true });
}
