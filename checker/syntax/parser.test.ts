import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SourceFile } from "../text/source-file.js";
import { notebookSource } from "./notebook.js";
import { parenthesizedRange } from "./parentheses.js";
import { parseModule, parseStringAnnotation } from "./parser.js";
import { semanticSyntaxErrors } from "./semantic-errors.js";
import { walk } from "./walk.js";

const STUBS = join(import.meta.dirname, "../../node_modules/pyright/dist/typeshed-fallback/stdlib");

const parse = (text, pythonVersion = 314) =>
  parseModule(new SourceFile("/a.py", text), { pythonVersion });

function errors(text, version = 314) {
  const parsed = parse(text, version);
  return [...parsed.errors, ...semanticSyntaxErrors(parsed, version)].map((error) => {
    const { line, column } = parsed.source.positionOf(error.span.start);
    return `${line}:${column} ${error.headline}`;
  });
}

function nodes(text) {
  const all = [];
  walk(parse(text).module, (node) => void all.push(node));
  return all;
}

describe("valid code", () => {
  it("includes every standard library stub", () => {
    const files = readdirSync(STUBS, { recursive: true }).filter((file) => file.endsWith(".pyi"));
    expect(files.length).toBeGreaterThan(500);
    expect(
      files.filter((file) => errors(readFileSync(join(STUBS, file), "utf8")).length > 0),
    ).toEqual([]);
  }, 60_000);

  it.each([
    "\ufeffif a:\r\n\tb\r\n\f\r\nc\rd",
    'f"{a["k"]!r:>{width}} {{}} {b = }"; t"{a}" t"b"',
    "type Pair[T: int = int, *Ts = *tuple[()], **P = ...] = tuple[T, *Ts]",
    "match = type = case = lazy = 1\nmatch(match)\nmatch[a]: int = 1",
    "match (a):\n case [1, *_] | {'k': -1 + 2j} if b: pass\n case P(x=y) as z: pass",
    "with (a as b, c as d,): pass\nwith (a, b) as c: pass\nwith (a).b: pass",
    "try: pass\nexcept A, B: pass",
  ])("accepts %j", (text) => expect(errors(text)).toEqual([]));

  it.each([
    ["0x_ff", 255],
    ["18446744073709551616", 2n ** 64n],
    ["1_0.5e1", 105],
    ["'a\\x41\\101\\u00e9' r'\\n'", "aAAé\\n"],
    ["b'\\xff\\u'", "\xff\\u"],
    ["'''a\r\nb\\\nc'''", "a\nbc"],
  ])("reads the value of %j", (text, value) => expect(nodes(text)[2].value).toBe(value));

  it("binds a power more tightly than a sign", () => {
    expect(nodes("-a ** -b * c").flatMap((node) => node.op ?? [])).toEqual(["*", "-", "**", "-"]);
  });

  it("finds grouping parentheses, but not those of a call", () => {
    const source = new SourceFile("/a.py", "f(( # (\n a ))");
    expect(source.slice(parenthesizedRange(source, nodes(source.text).at(-1)))).toBe("( # (\n a )");
  });
});

describe("errors", () => {
  it.each([
    ["call(a\ndef g(): pass", "1:7 Expected `)`, found newline"],
    ["[1 2]", "1:4 Expected `,`, found int"],
    ["a\n  b\nc", "2:1 Unexpected indentation"],
    ["a = 'b\nc", "1:5 missing closing quote in string literal"],
    ["f() = 1", "1:1 Invalid assignment target"],
    ["def f():\n nonlocal a", "2:2 no binding for nonlocal `a` found"],
    ["def f():\n a\n global a", "3:9 name `a` is used prior to global declaration"],
    ["while a:\n def f(): break", "2:11 `break` outside loop"],
    ["def f(): await a", "1:10 `await` outside of an asynchronous function"],
    ["lambda a, a: 0", '1:11 Duplicate parameter "a"'],
    ["[(a := 1) for a in b]", "1:3 assignment expression cannot rebind comprehension variable"],
    ["match a:\n case [b, b]: pass", "2:11 multiple assignments to name `b` in pattern"],
  ])("reports %j once", (text, error) => expect(errors(text)).toEqual([error]));

  it("marks syntax that is too new", () => {
    expect(parse("type A = int", 311).versionErrors.map((error) => error.headline)).toEqual([
      "Cannot use `type` alias statement on Python 3.11 (syntax was added in Python 3.12)",
    ]);
  });

  it("allows line breaks in an annotation only between triple quotes", () => {
    const source = new SourceFile("/a.py", '"""a |\n b"""');
    expect(parseStringAnnotation(source, { start: 3, end: 9 })).toMatchObject({
      expression: { kind: "BinOp", id: -1, start: 3, end: 9 },
    });
    expect(
      parseStringAnnotation(new SourceFile("/a.py", '"a b"'), { start: 1, end: 4 }),
    ).toMatchObject({ kind: "error", range: { start: 3, end: 4 } });
  });
});

describe("size", () => {
  it.each([
    ["(", ")"],
    ["[", "]"],
    ["{", "}"],
    ["f(", ")"],
    ["a[", "]"],
    ["-", ""],
    ["a**", ""],
    ["lambda:", ""],
    ["f'{", "}'"],
  ])("limits the nesting of %s", (open, close) => {
    const nest = (depth) =>
      parse(`${open.repeat(depth)}a${close.repeat(depth)}`).errors.map((error) => error.headline);
    // The quotes of an f-string and its braces are a level each.
    expect(nest(open === "f'{" ? 500 : 1000)).toEqual([]);
    expect(nest(50_000)).toEqual(["Code is nested too deeply: the limit is 1,000 levels"]);
  });

  it("accepts long flat code", () => {
    expect(
      errors(`a${" + a".repeat(10_000)}\nif a: pass\n${"elif a: pass\n".repeat(2000)}`),
    ).toEqual([]);
  });
});

describe("notebooks", () => {
  const notebook = (...cells) =>
    JSON.stringify({ cells: cells.map(([cell_type, source]) => ({ cell_type, source })) });

  it("reads code cells with escapes, and keeps an error in its cell", () => {
    const source = notebookSource(
      "/a.ipynb",
      notebook(
        ["markdown", "# A"],
        ["code", ["%time a\n", "b = !ls\n", "b?\n", "@b"]],
        ["code", "%%bash\nls -l"],
        ["code", "c = 1"],
      ),
    );
    const parsed = parseModule(source, { pythonVersion: 314 });
    expect(source.cells.map((cell) => cell.number)).toEqual([2, 4]);
    expect(parsed.errors.map((error) => source.lineOf(error.span.start))).toEqual([4]);
  });

  it("names what is wrong with the JSON", () => {
    expect(() => notebookSource("/a.ipynb", "{")).toThrow("not valid JSON");
    expect(() => notebookSource("/a.ipynb", notebook(["code", 1]))).toThrow("`source` of cell 1");
  });
});

it("gives a well-formed tree for random token soup", () => {
  const pieces = [
    ..."()[]{}:,;.=*@!\\#'\" \ta1-|/",
    "\n",
    "\n  ",
    "f'",
    'f"""',
    '"""',
    "**",
    ":=",
    "->",
    ..."if else for in def class match case with as try except lambda not yield await async import from type del global"
      .split(" ")
      .map((word) => `${word} `),
  ];
  let seed = 1;
  const random = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  for (let round = 0; round < Number(process.env.MDTEST_FUZZ_ROUNDS ?? 5000); round++) {
    const text = Array.from({ length: 1 + random(25) }, () => pieces[random(pieces.length)]).join(
      "",
    );
    const parsed = parse(text, round % 2 ? 307 : 314);
    semanticSyntaxErrors(parsed, 314);
    const ids = new Set();
    walk(parsed.module, ({ id, start, end, kind }) => {
      const sound = !ids.has(id) && id < parsed.nodeCount && start <= end && end <= text.length;
      if (!sound) expect.fail(`Bad ${kind} in ${JSON.stringify(text)}`);
      ids.add(id);
    });
  }
}, 60_000);
