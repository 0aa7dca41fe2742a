import { formatPythonVersion, type PythonVersion } from "../../text/python-version.js";
import type { TextRange } from "../../text/range.js";
import type { Expr, Identifier } from "../ast.js";
import { Lexer, type SyntaxProblem } from "../lexer/lexer.js";
import {
  describeToken,
  KEYWORDS,
  SOFT_KEYWORDS,
  StringFlag,
  type TokenKind,
} from "../lexer/tokens.js";

/** Keeps every recursive pass over the tree within the stack. CPython stops at 200. */
export const MAX_NESTING_DEPTH = 1000;

export class NestingTooDeep extends Error implements SyntaxProblem {
  constructor(
    readonly start: number,
    readonly end: number,
  ) {
    super("Code is nested too deeply: the limit is 1,000 levels");
  }
}

export interface CursorOptions {
  readonly pythonVersion: PythonVersion;
  readonly start: number;
  readonly end: number;
  /** The first node id, or -1 for nodes without ids. */
  readonly firstId: number;
  readonly notebook: boolean;
  readonly parenthesized: boolean;
}

/** The parser's state: the current token, and the errors so far. */
export class Cursor extends Lexer {
  readonly errors: SyntaxProblem[] = [];
  readonly versionErrors: SyntaxProblem[] = [];
  readonly pythonVersion: PythonVersion;
  /** Where the last token ended that can be the end of a node. */
  previousEnd: number;
  nextId: number;
  /** The bits of the lists that are being parsed. */
  openLists = 0;
  /** The expression most recently found alone in parentheses. */
  lastGrouped: Expr | undefined = undefined;
  defersClassBodies = false;
  private depth = 0;

  constructor(text: string, options: CursorOptions) {
    super(
      text.slice(0, options.end),
      options.start,
      options.notebook,
      options.parenthesized ? 1 : 0,
    );
    this.pythonVersion = options.pythonVersion;
    this.previousEnd = options.start;
    this.nextId = options.firstId;
    this.scan();
  }

  id(): number {
    return this.nextId < 0 ? -1 : this.nextId++;
  }

  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  atSoftKeyword(word: string): boolean {
    return this.kind === "name" && this.value === word;
  }

  atKeyword(): boolean {
    return KEYWORDS.has(this.kind);
  }

  advance(): void {
    const { kind } = this;
    if (kind !== "newline" && kind !== "dedent" && kind !== ";") this.previousEnd = this.end;
    this.scan();
  }

  eat(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  expect(kind: TokenKind): boolean {
    if (this.eat(kind)) return true;
    this.error(`Expected ${describeToken(kind)}, found ${this.describe()}`);
    return false;
  }

  describe(): string {
    if (this.kind === "name" && SOFT_KEYWORDS.has(this.value)) return `\`${this.value}\``;
    const description = describeToken(this.kind);
    return this.flags & StringFlag.Template
      ? description.replace(/^FString/, "TString")
      : description;
  }

  peek(distance = 1): TokenKind {
    const rewind = super.checkpoint();
    for (let step = 0; step < distance; step++) this.scan();
    const { kind } = this;
    rewind();
    return kind;
  }

  override checkpoint(): () => void {
    const rewindLexer = super.checkpoint();
    const { previousEnd, nextId } = this;
    const errors = this.errors.length;
    const versionErrors = this.versionErrors.length;
    return () => {
      rewindLexer();
      this.previousEnd = previousEnd;
      this.nextId = nextId;
      this.errors.length = errors;
      this.versionErrors.length = versionErrors;
    };
  }

  tokenRange(): TextRange {
    return { start: this.start, end: this.end };
  }

  /** From `start` to the end of the last token; empty if nothing was consumed. */
  rangeFrom(start: number): TextRange {
    return { start: Math.min(start, this.previousEnd), end: this.previousEnd };
  }

  /** A second error in one place is a consequence of the first, and is dropped. */
  error(message: string, { start, end }: TextRange = this): void {
    if (this.errors.at(-1)?.start !== start) this.errors.push({ message, start, end });
  }

  requireVersion(version: PythonVersion, problem: string, range: TextRange): void {
    if (this.pythonVersion < version) this.versionError(problem, "added", version, range);
  }

  versionError(
    problem: string,
    change: "added" | "removed",
    version: PythonVersion,
    { start, end }: TextRange,
  ): void {
    const message = `${problem} on Python ${formatPythonVersion(this.pythonVersion)} (syntax was ${change} in Python ${formatPythonVersion(version)})`;
    this.versionErrors.push({ message, start, end });
  }

  descend(): void {
    if (++this.depth > MAX_NESTING_DEPTH) throw new NestingTooDeep(this.start, this.end);
  }

  ascend(): void {
    this.depth--;
  }

  identifier(): Identifier {
    if (this.kind !== "name") {
      if (!this.atKeyword()) return this.missingIdentifier();
      this.error(
        `Expected an identifier, but found a keyword ${this.describe()} that cannot be used here`,
      );
    }
    const identifier = { start: this.start, end: this.end, text: this.value };
    this.advance();
    return identifier;
  }

  missingIdentifier(): Identifier {
    this.error("Expected an identifier");
    return { start: this.previousEnd, end: this.previousEnd, text: "" };
  }
}
