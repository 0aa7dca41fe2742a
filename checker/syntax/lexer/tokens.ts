const HARD_KEYWORDS = [
  "False",
  "None",
  "True",
  "and",
  "as",
  "assert",
  "async",
  "await",
  "break",
  "class",
  "continue",
  "def",
  "del",
  "elif",
  "else",
  "except",
  "finally",
  "for",
  "from",
  "global",
  "if",
  "import",
  "in",
  "is",
  "lambda",
  "nonlocal",
  "not",
  "or",
  "pass",
  "raise",
  "return",
  "try",
  "while",
  "with",
  "yield",
] as const;

const OPERATORS = [
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  ":",
  ",",
  ";",
  ".",
  "...",
  "->",
  ":=",
  "!",

  "=",
  "==",
  "!=",
  "<",
  "<=",
  ">",
  ">=",
  "~",
  "+",
  "-",
  "*",
  "/",
  "//",
  "%",
  "@",
  "**",
  "<<",
  ">>",
  "&",
  "|",
  "^",
  "+=",
  "-=",
  "*=",
  "/=",
  "//=",
  "%=",
  "@=",
  "**=",
  "<<=",
  ">>=",
  "&=",
  "|=",
  "^=",
] as const;

/** A keyword or operator is its own text. Soft keywords are names. */
export type TokenKind =
  | (typeof HARD_KEYWORDS)[number]
  | (typeof OPERATORS)[number]
  | "name"
  | "int"
  | "float"
  | "complex"
  | "string"
  | "string-start"
  | "string-middle"
  | "string-end"
  | "escape-command"
  | "newline"
  | "indent"
  | "dedent"
  | "unknown"
  | "end of file";

export const KEYWORDS: ReadonlyMap<string, TokenKind> = new Map(
  HARD_KEYWORDS.map((word) => [word, word]),
);
export const SOFT_KEYWORDS: ReadonlySet<string> = new Set(["case", "lazy", "match", "type"]);

/** For each ASCII character, the operators that start with it, longest first. */
export const OPERATORS_BY_FIRST_CHARACTER: readonly TokenKind[][] = Array.from(
  { length: 128 },
  () => [],
);
for (const operator of [...OPERATORS].sort((first, second) => second.length - first.length)) {
  OPERATORS_BY_FIRST_CHARACTER[operator.charCodeAt(0)].push(operator);
}

export const enum StringFlag {
  Raw = 1,
  Bytes = 2,
  Format = 4,
  Template = 8,
  Triple = 16,
  Unclosed = 32,
}

const DESCRIPTIONS: Partial<Record<TokenKind, string>> = {
  name: "name",
  int: "int",
  float: "float",
  complex: "complex",
  string: "string",
  "string-start": "FStringStart",
  "string-middle": "FStringMiddle",
  "string-end": "FStringEnd",
  "escape-command": "IPython escape command",
  newline: "newline",
  indent: "indent",
  dedent: "dedent",
  unknown: "unknown token",
  "end of file": "end of file",
};

export function describeToken(kind: TokenKind): string {
  return DESCRIPTIONS[kind] ?? `\`${kind}\``;
}

export function tokenSet(...kinds: TokenKind[]): ReadonlySet<TokenKind> {
  return new Set(kinds);
}
