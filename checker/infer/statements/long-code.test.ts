import { describe, expect, it } from "vitest";
import { bundledStubs } from "../../../harness/disk/bundled-stubs.js";
import { TypeChecker } from "../../checker.js";
import { MemoryFileSystem } from "../../modules/memory-file-system.js";
import { defaultProgramSettings } from "../../modules/settings.js";

const checker = new TypeChecker(bundledStubs());

/** The diagnostics of a function body that has the parameter `n: int`. */
function check(...body: string[]): string[] {
  const lines = ["from typing_extensions import reveal_type", "def f(n: int):"];
  const text = [...lines, ...body.map((line) => `    ${line}`)].join("\n");
  const files = new MemoryFileSystem([["/src/main.py", text]]);
  const program = checker.openProgram(files, defaultProgramSettings("/src"));
  return program.checkFile("/src/main.py").map((diagnostic) => diagnostic.conciseMessage);
}

function repeat(count: number, make: (at: number) => string): string[] {
  return Array.from({ length: count }, (_, at) => make(at));
}

describe("long flat code", { timeout: 60_000 }, () => {
  it("checks a sum of 10,000 terms", () => {
    const sum = repeat(10_000, () => "n").join(" + ");
    expect(check(`reveal_type(${sum})`)).toEqual(["Revealed type: `int`"]);
  });

  it("checks 2,000 branches", () => {
    const branches = repeat(2000, (at) => `${at ? "elif" : "if"} n == ${at}: kind = str(n)`);
    const diagnostics = check(...branches, "else: kind = None", "reveal_type(kind)");
    expect(diagnostics).toEqual(["Revealed type: `str | None`"]);
  });

  it("checks a table of 5,000 rows", () => {
    const rows = repeat(5000, (at) => `(${at}, "row ${at}")`).join(", ");
    expect(check(`for row in (${rows}): reveal_type(row)`)).toEqual([
      "Revealed type: `tuple[int, str]`",
    ]);
  });
});
