import type { TextRange } from "../../text/range.js";
import { KEYWORDS, type TokenKind, tokenSet } from "../lexer/tokens.js";
import type { Cursor } from "./cursor.js";

/**
 * Error recovery. A token that does not fit a list ends the list if an enclosing list can use it,
 * and is reported and skipped otherwise.
 */
export interface ListKind {
  readonly bit: number;
  readonly starts: ReadonlySet<TokenKind>;
  readonly ends: ReadonlySet<TokenKind>;
  /** Tokens that show that the list's proper end is missing. */
  readonly stops: ReadonlySet<TokenKind>;
  readonly expected: string;
  readonly allowsTrailingComma: boolean;
}

const LITERALS: TokenKind[] = [
  "name",
  "int",
  "float",
  "complex",
  "string",
  "None",
  "True",
  "False",
];
const EXPRESSIONS: TokenKind[] = [
  ...LITERALS,
  "...",
  "string-start",
  "-",
  "+",
  "~",
  "*",
  "**",
  "(",
  "[",
  "{",
  "lambda",
  "await",
  "not",
  "yield",
];
const SIMPLE: TokenKind[] = [
  ...EXPRESSIONS,
  "pass",
  "return",
  "break",
  "continue",
  "global",
  "nonlocal",
  "assert",
  "del",
  "raise",
  "import",
  "from",
  "escape-command",
];
const COMPOUND: TokenKind[] = ["if", "with", "while", "for", "try", "def", "class", "async", "@"];
const PATTERNS: TokenKind[] = [...LITERALS, "-", "+", "*", "(", "[", "{"];
const STATEMENT_ENDS: TokenKind[] = ["newline", ";"];
const KEYWORD_TOKENS = [...KEYWORDS.values()];

export const STARTS_EXPRESSION = tokenSet(...EXPRESSIONS);
export const STARTS_SIMPLE_STATEMENT = tokenSet(...SIMPLE);
export const STARTS_COMPOUND_STATEMENT = tokenSet(...COMPOUND);
export const ENDS_SEQUENCE = tokenSet(
  ...STATEMENT_ENDS,
  "end of file",
  ":",
  "}",
  "]",
  ")",
  "from",
  "for",
  "async",
  "in",
  "as",
  "=",
  "!",
);

const allKinds: ListKind[] = [];

function listKind(
  starts: TokenKind[],
  ends: TokenKind[],
  expected: string,
  options: { stops?: TokenKind[]; trailingComma?: boolean } = {},
): ListKind {
  const kind = {
    bit: 1 << allKinds.length,
    starts: new Set(starts),
    ends: tokenSet(...ends, "end of file"),
    stops: new Set(options.stops),
    expected,
    allowsTrailingComma: options.trailingComma ?? true,
  };
  allKinds.push(kind);
  return kind;
}

const NO_TRAILING_COMMA = { trailingComma: false };
const SEQUENCE_PATTERN_EXPECTED = "Expected a pattern or the end of the sequence pattern";
const PARAMETER_EXPECTED = "Expected a parameter or the end of the parameter list";

export const LISTS = {
  module: listKind([...SIMPLE, ...COMPOUND], [], "Expected a statement"),
  block: listKind([...SIMPLE, ...COMPOUND], ["dedent"], "Expected a statement"),
  elifClauses: listKind(["elif"], ["else"], "Expected `elif` or `else`"),
  handlers: listKind(["except"], ["else", "finally"], "Expected `except` or `finally`"),
  assignmentTargets: listKind(["="], STATEMENT_ENDS, "Expected an assignment target"),
  typeParams: listKind(
    ["*", "**", "name", ...KEYWORD_TOKENS],
    ["]"],
    "Expected a type parameter or the end of the type parameter list",
    { stops: ["newline", "=", "(", ":"] },
  ),
  modules: listKind(["name"], STATEMENT_ENDS, "Expected an import name", NO_TRAILING_COMMA),
  importedNames: listKind(
    ["*", "name"],
    STATEMENT_ENDS,
    "Expected an import name",
    NO_TRAILING_COMMA,
  ),
  parenthesizedImportedNames: listKind(["*", "name"], [")"], "Expected an import name or a ')'"),
  slices: listKind(
    [":", ...EXPRESSIONS],
    ["]"],
    "Expected an expression or the end of the slice list",
  ),
  list: listKind(EXPRESSIONS, ["]"], "Expected an expression or a ']'"),
  braces: listKind(EXPRESSIONS, ["}"], "Expected an expression or a '}'"),
  tuple: listKind(EXPRESSIONS, [")"], "Expected an expression or a ')'"),
  bareTuple: listKind(EXPRESSIONS, [...ENDS_SEQUENCE], "Expected an expression"),
  barePatterns: listKind(PATTERNS, [":", "if"], SEQUENCE_PATTERN_EXPECTED),
  tuplePatterns: listKind(PATTERNS, [")"], SEQUENCE_PATTERN_EXPECTED),
  listPatterns: listKind(PATTERNS, ["]"], SEQUENCE_PATTERN_EXPECTED),
  mappingPatterns: listKind(
    [...PATTERNS, "**"],
    ["}"],
    "Expected a mapping pattern or the end of the mapping pattern",
  ),
  classPatterns: listKind(PATTERNS, [")"], "Expected a pattern or a ')'"),
  deleteTargets: listKind(EXPRESSIONS, STATEMENT_ENDS, "Expected a delete target"),
  identifiers: listKind(["name"], STATEMENT_ENDS, "Expected an identifier", NO_TRAILING_COMMA),
  parameters: listKind(["*", "**", "/", "name"], [")"], PARAMETER_EXPECTED, {
    stops: ["->", ...COMPOUND],
  }),
  lambdaParameters: listKind(["*", "**", "/", "name"], [":"], PARAMETER_EXPECTED, {
    stops: ["->", ...COMPOUND],
  }),
  withItems: listKind(
    EXPRESSIONS,
    [":"],
    "Expected an expression or the end of the with item list",
    NO_TRAILING_COMMA,
  ),
  parenthesizedWithItems: listKind(EXPRESSIONS, [")"], "Expected an expression or a ')'", {
    stops: [":"],
  }),
  stringElements: listKind(
    ["{", "string-middle", "unknown"],
    ["string-end"],
    "Expected an element of or the end of the f-string",
    { stops: ["newline"] },
  ),
  formatSpec: listKind(
    ["{", "string-middle", "unknown"],
    ["}"],
    "Expected an f-string or t-string element or a '}'",
    { stops: ["newline"] },
  ),
};

function someOpenListAccepts(cursor: Cursor): boolean {
  const token = cursor.kind;
  return allKinds.some(
    (kind) =>
      cursor.openLists & kind.bit &&
      (kind.starts.has(token) || kind.ends.has(token) || kind.stops.has(token)),
  );
}

/** Use as `for (const list = new OpenList(…); list.next(); ) parseOneElement()`. */
export class OpenList {
  private readonly outerLists: number;
  private elementStart = -1;
  /** Unexpected indents, whose dedents must not end the block. */
  private strayIndents = 0;
  private trailingComma: TextRange | undefined = undefined;

  constructor(
    private readonly cursor: Cursor,
    private readonly kind: ListKind,
  ) {
    this.outerLists = cursor.openLists;
    cursor.openLists |= kind.bit;
  }

  /** Moves to the next element of a list without separators. */
  next(): boolean {
    const { cursor, kind } = this;
    for (;;) {
      if (this.atElement()) return true;
      if (this.strayIndents > 0 && cursor.eat("dedent")) {
        this.strayIndents--;
        continue;
      }
      if (kind.ends.has(cursor.kind)) return this.close();
      if (cursor.start !== this.elementStart && someOpenListAccepts(cursor)) return this.abandon();
      if (cursor.at("indent") && kind.starts.has("pass")) {
        cursor.error("Unexpected indentation");
        this.strayIndents++;
      } else cursor.error(kind.expected);
      cursor.advance();
    }
  }

  /** Moves to the next element of a comma-separated list. */
  nextAfterComma(): boolean {
    const { cursor, kind } = this;
    const isFirst = this.elementStart < 0;
    if (!isFirst) {
      if (cursor.at(",")) {
        if (!kind.allowsTrailingComma) this.trailingComma = cursor.tokenRange();
        cursor.advance();
      } else {
        this.trailingComma = undefined;
        if (kind.ends.has(cursor.kind)) return this.close();
        if (kind.starts.has(cursor.kind)) cursor.expect(",");
      }
    }
    for (;;) {
      if (this.atElement()) return true;
      if (kind.ends.has(cursor.kind)) return this.close();
      if (cursor.start !== this.elementStart && someOpenListAccepts(cursor)) return this.abandon();
      if (isFirst || cursor.at(",")) {
        cursor.error(kind.expected);
        this.trailingComma = cursor.at(",") ? cursor.tokenRange() : undefined;
      } else cursor.expect(",");
      cursor.advance();
    }
  }

  /** False where the previous element consumed nothing, so that every list comes to an end. */
  private atElement(): boolean {
    const { cursor } = this;
    if (cursor.start === this.elementStart || !this.kind.starts.has(cursor.kind)) return false;
    this.elementStart = cursor.start;
    return true;
  }

  private abandon(): false {
    this.cursor.abandonBracket();
    return this.close();
  }

  private close(): false {
    if (this.trailingComma && !this.kind.allowsTrailingComma)
      this.cursor.error("Trailing comma not allowed", this.trailingComma);
    this.cursor.openLists = this.outerLists;
    return false;
  }
}
