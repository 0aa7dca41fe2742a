import { afterLineEnd, Char, isLineEnd } from "./characters.js";
import type { Lexer } from "./lexer.js";
import { StringFlag, type TokenKind } from "./tokens.js";

/** An f-string or t-string that has not ended yet. Immutable, so that checkpoints can share it. */
export interface OpenString {
  readonly quote: string;
  readonly flags: number;
  /** The number of open brackets around the string. */
  readonly nesting: number;
  /** The number of open format specifications. */
  readonly specDepth: number;
  readonly outer: OpenString | undefined;
}

export const STRING_PREFIXES: ReadonlyMap<string, number> = new Map([
  ["u", 0],
  ["r", StringFlag.Raw],
  ["b", StringFlag.Bytes],
  ["f", StringFlag.Format],
  ["t", StringFlag.Template],
  ["rb", StringFlag.Raw | StringFlag.Bytes],
  ["br", StringFlag.Raw | StringFlag.Bytes],
  ["rf", StringFlag.Raw | StringFlag.Format],
  ["fr", StringFlag.Raw | StringFlag.Format],
  ["rt", StringFlag.Raw | StringFlag.Template],
  ["tr", StringFlag.Raw | StringFlag.Template],
]);

export function interpolatedStringName(flags: number): string {
  return flags & StringFlag.Template ? "t-string" : "f-string";
}

/** Scans a whole plain string, or the opening of an interpolated one. */
export function scanString(lexer: Lexer, quoteAt: number, prefixFlags: number): TokenKind {
  const { text } = lexer;
  const quoteCode = text.charCodeAt(quoteAt);
  const triple =
    text.charCodeAt(quoteAt + 1) === quoteCode && text.charCodeAt(quoteAt + 2) === quoteCode;
  const flags = (lexer.flags = prefixFlags | (triple ? StringFlag.Triple : 0));
  const contentStart = (lexer.contentStart = quoteAt + (triple ? 3 : 1));
  const quote = text.slice(quoteAt, contentStart);
  if (flags & (StringFlag.Format | StringFlag.Template)) {
    lexer.openString = {
      quote,
      flags,
      nesting: lexer.nesting,
      specDepth: 0,
      outer: lexer.openString,
    };
    lexer.end = contentStart;
    return "string-start";
  }
  const stop = triple
    ? findTripleQuote(text, contentStart, quote)
    : findQuoteOrLineEnd(text, contentStart, quoteCode);
  lexer.value = text.slice(contentStart, stop);
  if (text.charCodeAt(stop) === quoteCode) {
    lexer.end = stop + quote.length;
  } else {
    lexer.end = stop;
    lexer.flags |= StringFlag.Unclosed;
    lexer.fail("missing closing quote in string literal");
  }
  if (triple || lexer.value.includes("\\")) lexer.noteIfMultiline(lexer.start, lexer.end);
  return "string";
}

function findTripleQuote(text: string, from: number, quote: string): number {
  for (let at = text.indexOf(quote, from); at >= 0; at = text.indexOf(quote, at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - backslashes - 1) === Char.Backslash) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

function findQuoteOrLineEnd(text: string, from: number, quoteCode: number): number {
  let at = from;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === quoteCode || isLineEnd(code)) return at;
    at = code === Char.Backslash ? afterLineEnd(text, at + 1) : at + 1;
  }
  return text.length;
}

/** Scans literal text or the closing quote. Gives nothing at the brace of an interpolation. */
export function scanStringMiddle(lexer: Lexer, open: OpenString): TokenKind | undefined {
  const { text } = lexer;
  const start = (lexer.start = lexer.end);
  const inSpec = open.specDepth > 0;
  const triple = (open.flags & StringFlag.Triple) !== 0;
  const quoteCode = open.quote.charCodeAt(0);
  lexer.flags = open.flags;
  if (text.startsWith(open.quote, start)) {
    lexer.end = start + open.quote.length;
    lexer.openString = open.outer;
    return "string-end";
  }
  let inCharacterName = false;
  let at = start;
  for (;;) {
    const code = text.charCodeAt(at);
    if (at >= text.length || (!triple && isLineEnd(code))) {
      lexer.end = Math.min(at, text.length);
      lexer.openString = open.outer;
      lexer.nesting = open.nesting;
      let problem = triple ? "unterminated triple-quoted string" : "unterminated string";
      if (inSpec && at < text.length)
        problem = "newlines are not allowed in format specifiers when using single quotes";
      return lexer.fail(`${interpolatedStringName(open.flags)}: ${problem}`);
    }
    if (code === Char.Backslash) {
      const next = text.charCodeAt(++at);
      if (next === Char.OpenBrace || next === Char.CloseBrace) continue;
      const named = !(open.flags & StringFlag.Raw) && next === Char.UpperN && text[at + 1] === "{";
      inCharacterName ||= named;
      at = named ? at + 2 : afterLineEnd(text, at);
    } else if (code === Char.CloseBrace && inCharacterName) {
      inCharacterName = false;
      at++;
    } else if (code === Char.OpenBrace || code === Char.CloseBrace) {
      if (inSpec || text.charCodeAt(at + 1) !== code) break;
      at += 2;
    } else if (code === quoteCode && text.startsWith(open.quote, at)) break;
    else at++;
  }
  if (at === start) return undefined;
  lexer.end = at;
  lexer.noteIfMultiline(start, at);
  return "string-middle";
}
