import type { TextRange } from "../../text/range.js";
import {
  afterLineEnd,
  Char,
  isAsciiNameStart,
  isDigit,
  isLineEnd,
  matchEnd,
} from "./characters.js";
import { scanNumber } from "./numbers.js";
import {
  interpolatedStringName,
  type OpenString,
  scanString,
  scanStringMiddle,
  STRING_PREFIXES,
} from "./strings.js";
import { KEYWORDS, OPERATORS_BY_FIRST_CHARACTER, StringFlag, type TokenKind } from "./tokens.js";

export interface SyntaxProblem extends TextRange {
  readonly message: string;
}

/** Tabs and spaces are consistent only if two lines compare alike by both measures. */
interface Indentation {
  readonly columns: number;
  readonly characters: number;
  readonly outer: Indentation | undefined;
}

const TAB_COLUMNS = 8;
const NO_INDENTATION: Indentation = { columns: 0, characters: 0, outer: undefined };
const BAD_INDENTATION = "unindent does not match any outer indentation level";
const REST_OF_LINE = /[^\r\n]*/y;
const REST_OF_CONTINUED_LINE = /(?:\\\r?\n|[^\r\n])*/y;
const LINE_END = /[\r\n]/;
const UNICODE_NAME = /[_\p{XID_Start}]\p{XID_Continue}*/uy;
/** `%magic`, `!shell` and the other escapes of IPython, and its `name?`. */
const ESCAPE_COMMAND = /[%!?/;,]|[\w.*[\]]+\?\??[ \t]*(?![^\r\n])/y;

/** Gives one token at a time, in its own fields. */
export class Lexer {
  kind: TokenKind = "newline";
  start: number;
  end: number;
  /** A name, or the text between a string's quotes. */
  value = "";
  /** `StringFlag`s. */
  flags = 0;
  contentStart = 0;
  /** The number of open brackets. */
  nesting = 0;
  openString: OpenString | undefined = undefined;
  readonly comments: TextRange[] = [];
  readonly multilineTokens: TextRange[] = [];
  readonly lexicalErrors: SyntaxProblem[] = [];

  private atLineStart = true;
  private indentation = NO_INDENTATION;
  private dedentTarget: Indentation | undefined = undefined;
  /** The first line end that brackets hid between the previous token and this one, or -1. */
  private hiddenLineEnd = -1;

  /** `impliedNesting` is 1 for text that is read as if it were in parentheses. */
  constructor(
    readonly text: string,
    start: number,
    readonly notebook: boolean,
    private readonly impliedNesting: number,
  ) {
    this.start = this.end = start === 0 && text.charCodeAt(0) === Char.ByteOrderMark ? 1 : start;
    this.nesting = impliedNesting;
    this.atLineStart = impliedNesting === 0;
  }

  scan(): void {
    this.kind = this.scanToken();
  }

  /** Returns a function that brings the lexer back to where it is now. */
  checkpoint(): () => void {
    const { kind, start, end, value, flags, contentStart, nesting, openString } = this;
    const { atLineStart, indentation, dedentTarget, hiddenLineEnd } = this;
    const comments = this.comments.length;
    const multilineTokens = this.multilineTokens.length;
    const errors = this.lexicalErrors.length;
    return () => {
      this.kind = kind;
      this.start = start;
      this.end = end;
      this.value = value;
      this.flags = flags;
      this.contentStart = contentStart;
      this.nesting = nesting;
      this.openString = openString;
      this.atLineStart = atLineStart;
      this.indentation = indentation;
      this.dedentTarget = dedentTarget;
      this.hiddenLineEnd = hiddenLineEnd;
      this.comments.length = comments;
      this.multilineTokens.length = multilineTokens;
      this.lexicalErrors.length = errors;
    };
  }

  /** Gives up on the innermost bracket, so that a line end that it hid ends the statement. */
  abandonBracket(): void {
    if (this.nesting === 0) return;
    this.nesting--;
    const lineEnd = this.hiddenLineEnd;
    if (lineEnd < 0 || (this.openString?.flags ?? 0) & StringFlag.Triple) return;
    if (this.kind === ")" || this.kind === "]" || this.kind === "}") this.nesting++;
    for (const ranges of [this.comments, this.multilineTokens]) {
      while (ranges.length > 0 && ranges[ranges.length - 1].start >= lineEnd) ranges.pop();
    }
    this.end = lineEnd;
    this.atLineStart = false;
    this.scan();
  }

  /** In `f"{x"`, the last quote ends the f-string rather than starting a string. */
  rescanUnclosedStringAsEnd(): void {
    const open = this.openString;
    if (!open || this.kind !== "string" || !(this.flags & StringFlag.Unclosed)) return;
    if (this.text.slice(this.start, this.contentStart) !== open.quote) return;
    if (!/^[ \t\f]*(?:[#\r\n]|$)/.test(this.value)) return;
    this.lexicalErrors.pop();
    this.kind = "string-end";
    this.end = this.contentStart;
    this.flags = open.flags;
    this.nesting = open.nesting;
    this.openString = open.outer;
  }

  fail(message: string, start = this.start): TokenKind {
    this.start = start;
    this.lexicalErrors.push({ message, start, end: this.end });
    return "unknown";
  }

  noteIfMultiline(start: number, end: number): void {
    if (LINE_END.test(this.text.slice(start, end))) this.multilineTokens.push({ start, end });
  }

  private scanToken(): TokenKind {
    const { text, openString } = this;
    this.hiddenLineEnd = -1;
    if (openString !== undefined) {
      if (this.nesting - openString.nesting <= openString.specDepth) {
        const kind = scanStringMiddle(this, openString);
        if (kind !== undefined) return kind;
      }
    } else if (this.dedentTarget !== undefined) {
      this.start = this.end;
      return this.dedent(this.dedentTarget);
    } else if (this.atLineStart) {
      const kind = this.scanIndentation();
      if (kind !== undefined) return kind;
    }

    let at = this.end;
    for (;;) {
      if (at >= text.length) return this.scanEndOfFile();
      const code = text.charCodeAt(at);
      if (code === Char.Space || code === Char.Tab || code === Char.FormFeed) at++;
      else if (code === Char.Hash) at = this.skipComment(at);
      else if (isLineEnd(code)) {
        this.start = at;
        this.end = at = afterLineEnd(text, at);
        if (this.nesting === 0) {
          this.atLineStart = true;
          if (openString?.specDepth)
            this.openString = { ...openString, specDepth: openString.specDepth - 1 };
          return "newline";
        }
        if (this.hiddenLineEnd < 0) this.hiddenLineEnd = this.start;
      } else if (code === Char.Backslash) {
        if (!this.skipContinuation(at)) return "unknown";
        at = this.end;
      } else {
        this.start = at;
        return this.scanVisibleToken(code);
      }
    }
  }

  private scanVisibleToken(code: number): TokenKind {
    const { text, start } = this;
    if (this.notebook && this.atEscapeCommand(code)) {
      this.atLineStart = false;
      this.end = matchEnd(REST_OF_CONTINUED_LINE, text, start);
      return "escape-command";
    }
    this.atLineStart = false;
    if (isAsciiNameStart(code)) return this.scanName();
    this.end = start + 1;
    switch (code) {
      case Char.Comma:
        return ",";
      case Char.OpenParen:
        this.nesting++;
        return "(";
      case Char.OpenBracket:
        this.nesting++;
        return "[";
      case Char.OpenBrace:
        this.nesting++;
        return "{";
      case Char.CloseParen:
        return this.close(")");
      case Char.CloseBracket:
        return this.close("]");
      case Char.CloseBrace:
        return this.scanCloseBrace();
      case Char.Colon:
        return this.scanColon();
      case Char.Quote:
      case Char.DoubleQuote:
        return scanString(this, start, 0);
    }
    if (code >= Char.FirstNonAscii) return this.scanUnicodeName();
    if (isDigit(code) || (code === Char.Dot && isDigit(text.charCodeAt(start + 1))))
      return scanNumber(this);
    const candidates = OPERATORS_BY_FIRST_CHARACTER[code];
    for (let index = 0; index < candidates.length; index++) {
      const operator = candidates[index];
      if (text.startsWith(operator, start)) {
        this.end = start + operator.length;
        return operator;
      }
    }
    return this.unexpectedCharacter();
  }

  private atEscapeCommand(code: number): boolean {
    if (this.atLineStart) return matchEnd(ESCAPE_COMMAND, this.text, this.start) > this.start;
    return this.kind === "=" && this.nesting === 0 && (code === Char.Percent || code === Char.Bang);
  }

  private scanName(): TokenKind {
    const { text, start } = this;
    let at = start + 1;
    let code = 0;
    for (; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (!isAsciiNameStart(code) && !isDigit(code)) break;
    }
    if (code >= Char.FirstNonAscii) return this.scanUnicodeName();
    const name = text.slice(start, at);
    if (code === Char.Quote || code === Char.DoubleQuote) {
      const flags = STRING_PREFIXES.get(name.toLowerCase());
      if (flags !== undefined) return scanString(this, at, flags);
    }
    this.end = at;
    this.value = name;
    return KEYWORDS.get(name) ?? "name";
  }

  private scanUnicodeName(): TokenKind {
    this.end = matchEnd(UNICODE_NAME, this.text, this.start);
    if (this.end === this.start) return this.unexpectedCharacter();
    const name = this.text.slice(this.start, this.end);
    this.value = name.normalize("NFKC");
    return KEYWORDS.get(name) ?? "name";
  }

  private unexpectedCharacter(): TokenKind {
    const [character] = this.text.slice(this.start, this.start + 2);
    this.end = this.start + character.length;
    return this.fail(`Got unexpected token ${character}`);
  }

  private close(bracket: TokenKind): TokenKind {
    if (this.nesting > 0) this.nesting--;
    return bracket;
  }

  private scanCloseBrace(): TokenKind {
    const open = this.openString;
    if (open !== undefined) {
      const braces = this.nesting - open.nesting;
      if (braces === 0)
        return this.fail(`${interpolatedStringName(open.flags)}: single \`}\` is not allowed`);
      if (braces === open.specDepth) this.openString = { ...open, specDepth: braces - 1 };
    }
    return this.close("}");
  }

  private scanColon(): TokenKind {
    const open = this.openString;
    if (open !== undefined && this.nesting - open.nesting - open.specDepth === 1) {
      this.openString = { ...open, specDepth: open.specDepth + 1 };
    } else if (this.text[this.end] === "=") {
      this.end++;
      return ":=";
    }
    return ":";
  }

  private skipComment(start: number): number {
    const end = matchEnd(REST_OF_LINE, this.text, start);
    this.comments.push({ start, end });
    return end;
  }

  private skipContinuation(backslash: number): boolean {
    this.start = backslash;
    this.end = backslash + 1;
    if (!isLineEnd(this.text.charCodeAt(this.end))) {
      this.fail("Expected a newline after line continuation character");
      return false;
    }
    this.end = afterLineEnd(this.text, this.end);
    if (this.end >= this.text.length) {
      this.fail("unexpected EOF while parsing");
      return false;
    }
    this.multilineTokens.push({ start: backslash, end: this.end });
    return true;
  }

  /** Skips blank lines, and gives a token if the next line's indentation differs. */
  private scanIndentation(): TokenKind | undefined {
    const { text } = this;
    let lineStart = this.end;
    let at = lineStart;
    let columns = 0;
    let characters = 0;
    let continuedIndentation = false;
    for (;;) {
      if (at >= text.length) return this.scanEndOfFile();
      const code = text.charCodeAt(at);
      if (code === Char.Space || code === Char.Tab) {
        at++;
        if (continuedIndentation) continue;
        columns += code === Char.Space ? 1 : TAB_COLUMNS - (columns % TAB_COLUMNS);
        characters++;
      } else if (isLineEnd(code) || code === Char.FormFeed) {
        at++;
        if (code !== Char.FormFeed) lineStart = at;
        columns = characters = 0;
        continuedIndentation = false;
      } else if (code === Char.Hash) at = this.skipComment(at);
      else if (code === Char.Backslash) {
        if (!this.skipContinuation(at)) return "unknown";
        at = this.end;
        continuedIndentation = columns > 0;
      } else break;
    }
    const outer = this.indentation;
    this.start = lineStart;
    this.end = at;
    if (columns === outer.columns && characters === outer.characters) return undefined;
    const indentation = { columns, characters, outer };
    if (columns > outer.columns && characters > outer.characters) {
      this.indentation = indentation;
      this.dedentTarget = indentation;
      return "indent";
    }
    return this.dedent(indentation);
  }

  /** Closes one block on the way to `target`; once there, scans the line's first token. */
  private dedent(target: Indentation): TokenKind {
    const current = this.indentation;
    this.dedentTarget = undefined;
    if (target.columns === current.columns && target.characters === current.characters) {
      return this.scanVisibleToken(this.text.charCodeAt((this.start = this.end)));
    }
    if (
      current.outer &&
      target.columns < current.columns &&
      target.characters < current.characters
    ) {
      this.indentation = current.outer;
      if (target.columns <= current.outer.columns) {
        this.dedentTarget = target;
        this.start = this.end;
        return "dedent";
      }
    }
    this.atLineStart = false;
    return this.fail(BAD_INDENTATION);
  }

  private scanEndOfFile(): TokenKind {
    this.start = this.end = this.text.length;
    for (; this.openString; this.openString = this.openString.outer) {
      this.nesting = this.openString.nesting;
      this.fail(`${interpolatedStringName(this.openString.flags)}: unterminated string`);
    }
    if (this.nesting > this.impliedNesting) {
      this.nesting = 0;
      return this.fail("unexpected EOF while parsing");
    }
    if (!this.atLineStart) {
      this.atLineStart = true;
      return "newline";
    }
    if (this.indentation.outer === undefined) return "end of file";
    this.indentation = this.indentation.outer;
    return "dedent";
  }
}
