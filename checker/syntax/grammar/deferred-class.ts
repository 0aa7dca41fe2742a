import type { Arguments, ClassDef, Decorator, Identifier, Stmt, TypeParams } from "../ast.js";
import { Cursor } from "./cursor.js";
import { parseBody } from "./statements.js";

export type ClassHeader = Omit<ClassDef, "kind" | "id" | "end" | "body">;

/** A line's code, up to its comment. */
const CODE = /(?:[^#"'\n]|"[^"\n]*"|'[^'\n]*')*/y;
const BLOCK_OPENING = /:[ ]*(?:#.*)?\n/y;
const blockPatterns: RegExp[] = [];

/** Matches up to the last line of code that is indented by more than `columns`. */
function blockPattern(columns: number): RegExp {
  const skipped = "(?: *(?:#.*)?\\n)*";
  return (blockPatterns[columns] ??= new RegExp(
    `(?:${skipped} {${columns + 1},}[^ #\\n].*\\n)+`,
    "y",
  ));
}

/**
 * With the cursor on the colon of a class, skips its block by indentation alone. That suits only
 * valid, formatted stubs. Gives nothing if the block is not that plain.
 */
export function deferClassBody(cursor: Cursor, header: ClassHeader): ClassDef | undefined {
  const { text, start: colon } = cursor;
  BLOCK_OPENING.lastIndex = colon;
  if (!BLOCK_OPENING.test(text)) return undefined;
  const block = blockPattern(header.start - text.lastIndexOf("\n", header.start) - 1);
  block.lastIndex = BLOCK_OPENING.lastIndex;
  if (!block.test(text) || /"""|'''|\\/.test(text.slice(colon, block.lastIndex))) return undefined;
  const lastLine = text.lastIndexOf("\n", block.lastIndex - 2) + 1;
  CODE.lastIndex = lastLine;
  cursor.end = lastLine + (CODE.exec(text)?.[0].trimEnd().length ?? 0);
  cursor.advance();
  cursor.expect("newline");
  return new DeferredClass(header, cursor, colon);
}

/** A class whose body is parsed when it is first read. */
class DeferredClass implements ClassDef {
  readonly kind = "ClassDef";
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly decorators: readonly Decorator[];
  readonly name: Identifier;
  readonly typeParams: TypeParams | undefined;
  readonly arguments: Arguments | undefined;
  /** The module's cursor, which goes on handing out ids. */
  readonly #outer: Cursor;
  readonly #colon: number;
  #statements: readonly Stmt[] | undefined;

  constructor(header: ClassHeader, outer: Cursor, colon: number) {
    this.id = outer.id();
    this.start = header.start;
    this.end = outer.previousEnd;
    this.decorators = header.decorators;
    this.name = header.name;
    this.typeParams = header.typeParams;
    this.arguments = header.arguments;
    this.#outer = outer;
    this.#colon = colon;
  }

  get body(): readonly Stmt[] {
    if (this.#statements) return this.#statements;
    const outer = this.#outer;
    const cursor = new Cursor(outer.text, {
      pythonVersion: outer.pythonVersion,
      start: this.#colon,
      end: this.end,
      firstId: outer.nextId,
      notebook: false,
      parenthesized: false,
    });
    this.#statements = parseBody(cursor, "`class` definition");
    outer.nextId = cursor.nextId;
    return this.#statements;
  }
}
