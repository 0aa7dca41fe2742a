import { describe, expect, it } from "vitest";
import { mdtest, scratchFolder } from "../../harness/testing.js";

/** What `mdtest check` says, without the places. Before their limits, most of these took hours. */
function check(...lines: string[]): string[] {
  const folder = scratchFolder({
    "ty.toml": "",
    "main.py": ["from typing import *", ...lines].join("\n"),
  });
  const { stdout } = mdtest(folder, [
    "check",
    "--output-format",
    "concise",
    "--python-version",
    "3.12",
  ]);
  return [...stdout.matchAll(/^main\.py:\S+ \S+ (?:Revealed type: `(.*)`|(.*))$/gm)].map(
    (found) => found[1] ?? found[2],
  );
}

function times(count: number, make: (at: number) => string): string[] {
  return Array.from({ length: count }, (_, at) => make(at));
}

function nested(depth: number, open: string, inner: string, close: string): string {
  return open.repeat(depth) + inner + close.repeat(depth);
}

describe("nesting", () => {
  it("is checked just under the limit", () => {
    expect(check(`reveal_type(${nested(990, "(", "1 + 1", ")")})`)).toEqual(["Literal[2]"]);
    const blocks = times(990, (at) => `${" ".repeat(at)}if input():`);
    expect(check(...blocks, `${" ".repeat(990)}reveal_type(1)`)).toEqual(["Literal[1]"]);
  });

  it.each([
    ["brackets", nested(100_000, "[", "", "]")],
    ["prefix operators", nested(100_000, "-", "1", "")],
    ["lambdas", nested(2000, "lambda: ", "1", "")],
    ["f-strings", nested(2000, "f'{", "1", "}'")],
    ["blocks", `${times(1100, (at) => `${" ".repeat(at)}if 1:`).join("\n")} pass`],
  ])("of %s is refused over it", (_, code) => {
    expect(check(code)).toEqual(["Code is nested too deeply: the limit is 1,000 levels"]);
  });

  it("of overloaded calls ends", () => {
    expect(check(`reveal_type(${nested(200, "max(int(), ", "id(0)", ")")})`)).toEqual(["int"]);
  });

  it("of lambdas in overloaded calls ends, and the innermost is checked once", () => {
    expect(check(nested(20, "map(lambda v: ", "lost", ", [1])"))).toEqual([
      "Name `lost` used when not defined",
    ]);
  });
});

describe("a deep display", () => {
  it("is tried once for each TypedDict of a recursive union", () => {
    const classes = [
      "class A(TypedDict):\n next: 'A | B | int'",
      "class B(TypedDict):\n next: 'A | B | str'",
    ];
    expect(
      check(...classes, `tree: A | B = ${nested(30, "{'next': ", "''", "}")}`, "reveal_type(tree)"),
    ).toEqual(["A | B"]);
  });
});

describe("large unions", () => {
  it("widen their literals under an operator", () => {
    const words = `Word = Literal[${times(3000, (at) => `"w${at}"`).join()}]`;
    expect(
      check(words, "def f(a: Word, b: Word):", " reveal_type(a + b)", " reveal_type(a < b)"),
    ).toEqual(["LiteralString", "bool"]);
  });

  it("do not build up in a loop", () => {
    const sums = times(100, (at) => `  if input(): total = total + ${2 ** (at % 50)}`);
    expect(
      check("def f():", " total = 0", " while input():", ...sums, " reveal_type(total)"),
    ).toEqual(["int"]);
  });

  it("of classes can be exhausted", () => {
    const classes = times(60, (at) => `class C${at}: ...`);
    const tests = times(60, (at) => ` if isinstance(c, C${at}): return`);
    const head = `def f(c: ${times(60, (at) => `C${at}`).join("|")} | None):`;
    expect(check(...classes, head, ...tests, " reveal_type(c)")).toEqual(["None"]);
  });

  it("of enum members can be exhausted", () => {
    const members = times(200, (at) => ` M${at} = ${at}`);
    const tests = times(199, (at) => ` if e is E.M${at}: return`);
    expect(
      check(
        "import enum",
        "class E(enum.Enum):",
        ...members,
        "def f(e: E):",
        ...tests,
        " reveal_type(e)",
      ),
    ).toEqual(["Literal[E.M199]"]);
  });

  const pairs = times(25, (at) => `class A${at}:\n size = 0\nclass B${at}:\n size = 0`);

  it("do not double with each `or`", () => {
    const test = times(25, (at) => `(isinstance(x, A${at}) or isinstance(x, B${at}))`).join(
      " and ",
    );
    expect(check(...pairs, "def f(x: object):", ` if ${test}: reveal_type(x.size)`)).toEqual([
      "int",
    ]);
  });

  it("do not double with each pair of branches", () => {
    const tests = times(
      25,
      (at) => ` if isinstance(x, A${at}): pass\n elif not isinstance(x, B${at}): return`,
    );
    expect(check(...pairs, "def f(x: object):", ...tests, " reveal_type(x.size)")).toEqual(["int"]);
  });
});

describe("types that double", () => {
  it("lose their length", () => {
    expect(check("t = (1,)", ...times(60, () => "t = (*t, *t)"), "reveal_type(len(t))")).toEqual([
      "int",
    ]);
  });

  it("are printed in part", () => {
    const aliases = times(40, (at) => `A${at + 1} = dict[A${at}, A${at}]`);
    const [shown] = check("A0 = int", ...aliases, "def f(a: A40): reveal_type(a)");
    expect(shown).toMatch(/^(dict\[){40}int.*, \.\.\.\]+$/);
  });
});

describe("long chains", () => {
  it("of bases carry a type argument", () => {
    const classes = times(
      300,
      (at) => `class C${at + 1}[T](C${at}[T]):\n def size(self) -> int: return 0`,
    );
    expect(check("class C0[T]:\n item: T", ...classes, "reveal_type(C300[str]().item)")).toEqual([
      "str",
    ]);
  });

  it("of ever larger protocols end", () => {
    const methods = (name: string) =>
      ["list", "set", "frozenset"].map(
        (each) => ` def to_${each}(self, item: T) -> "${name}[${each}[T]]": raise TypeError`,
      );
    const code = [
      "class Wanted[T](Protocol):",
      ...methods("Wanted"),
      "class Given[T]:",
      ...methods("Given"),
    ];
    expect(check(...code, "wanted: Wanted[int] = Given[int]()", "reveal_type(wanted)")).toEqual([
      "Given[int]",
    ]);
  });
});
