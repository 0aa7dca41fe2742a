/**
 * Compares our parser with CPython's `ast` on a folder, by default the standard library:
 * `npx tsx tools/compare-ast.ts [FOLDER]`. `PYTHON` names the interpreter.
 *
 * Each node's kind, depth, range and own values must agree. Ranges are left out inside f-strings,
 * where CPython before 3.12 has no reliable ones, and where ours differ by design: the ends of
 * compound statements, decorated definitions, parameters and a call's only generator.
 */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Node } from "../checker/syntax/ast.js";
import { provideCharacterNames } from "../checker/syntax/lexer/character-names.js";
import { parseModule } from "../checker/syntax/parser.js";
import { forEachChild } from "../checker/syntax/walk.js";
import { SourceFile } from "../checker/text/source-file.js";
import { characterNameTable } from "./character-names.js";

type Outline = [kind: string, depth: number, start: number, end: number, ...values: unknown[]];

interface Reference {
  readonly path: string;
  readonly version: number;
  readonly text: string;
  readonly nodes: Outline[] | null;
}

const OURS_ONLY = new Set([
  "Module",
  "IfClause",
  "WithItem",
  "MatchCase",
  "Decorator",
  "Parameters",
  "TypeParams",
  "Arguments",
  "Comprehension",
  "Interpolation",
  "PatternKeyword",
]);
const OWN_START = new Set(["FunctionDef", "ClassDef", "Parameter", "GeneratorExp"]);
const OWN_END = new Set([
  ...OWN_START,
  "If",
  "For",
  "While",
  "With",
  "Try",
  "ExceptHandler",
  "Match",
]);

function valuesOf(node: Node): unknown[] {
  switch (node.kind) {
    case "IntLiteral":
      return [node.value.toString(16)];
    case "ComplexLiteral":
      return [node.imaginary];
    case "StringLiteral":
      return [node.codePoints ?? Array.from(node.value, (character) => character.codePointAt(0))];
    case "BytesLiteral":
    case "FloatLiteral":
    case "BooleanLiteral":
      return [node.value];
    case "Name":
      return [node.name, node.ctx];
    case "Attribute":
      return [node.attr.text, node.ctx];
    case "Compare":
      return [...node.ops];
    case "Alias":
      return [node.name.text, node.asName?.text];
    case "ImportFrom":
      return [node.module?.text];
    case "TypeAlias":
      return [];
    default:
      return [
        "name" in node ? node.name?.text : undefined,
        "op" in node ? node.op : undefined,
        "ctx" in node ? node.ctx : undefined,
      ];
  }
}

function outline(node: Node, depth: number, inString: boolean, nodes: Outline[]): Outline[] {
  const listed = !OURS_ONLY.has(node.kind) && !(inString && node.kind === "FString");
  const { start, end } = inString ? { start: 0, end: 0 } : node;
  if (listed)
    nodes.push([
      node.kind,
      depth,
      start,
      end,
      ...valuesOf(node).filter((value) => value !== undefined),
    ]);
  // CPython keeps a default beside its parameter, not below it.
  const sibling = node.kind === "Parameter" ? node.default : undefined;
  forEachChild(node, (child) =>
    outline(
      child,
      listed && child !== sibling ? depth + 1 : depth,
      inString || node.kind === "Interpolation",
      nodes,
    ),
  );
  return nodes;
}

function comparable(nodes: readonly Outline[]): string[] {
  return nodes
    .map(([kind, depth, start, end, ...values]) =>
      JSON.stringify([
        kind,
        depth,
        OWN_START.has(kind) ? 0 : start,
        OWN_END.has(kind) ? 0 : end,
        values,
      ]),
    )
    .sort();
}

function difference({ path, version, text, nodes }: Reference): string | undefined {
  const parsed = parseModule(new SourceFile(path, text), { pythonVersion: version });
  const [error] = parsed.errors;
  if (!nodes) return error ? undefined : "only CPython rejects it";
  if (error)
    return `only we reject it, at line ${parsed.source.lineOf(error.span.start)}: ${error.headline}`;
  const ours = comparable(outline(parsed.module, 0, false, []));
  const theirs = comparable(nodes);
  const at = ours.findIndex((node, index) => node !== theirs[index]);
  if (at >= 0) return `ours ${ours[at].slice(0, 100)}, CPython's ${theirs[at]?.slice(0, 100)}`;
  return ours.length === theirs.length ? undefined : `we lack ${theirs[ours.length]}`;
}

provideCharacterNames(characterNameTable);
const python = spawn(
  process.env.PYTHON ?? "python3",
  ["tools/compare-ast.py", ...process.argv.slice(2)],
  { stdio: ["ignore", "pipe", "inherit"] },
);
python.on("exit", (code) => {
  if (code !== 0) process.exitCode = 2;
});
let files = 0;
let different = 0;
for await (const line of createInterface({ input: python.stdout })) {
  const reference = JSON.parse(line) as Reference;
  const problem = difference(reference);
  files++;
  if (!problem) continue;
  different++;
  console.log(`${reference.path}: ${problem}`);
}
console.log(`${files - different} of ${files} files agree`);
process.exitCode ??= different > 0 || files === 0 ? 1 : 0;
