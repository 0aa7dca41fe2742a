import { matchEnd } from "./characters.js";
import type { Lexer } from "./lexer.js";
import type { TokenKind } from "./tokens.js";

const RADIX_PREFIX = /0[xob]/iy;
const RADIX_INTEGER = /0(?:x(?:_?[\da-f])+|o(?:_?[0-7])+|b(?:_?[01])+)/iy;
const DIGITS = /\d(?:_?\d)*/y;
const EXPONENT = /e[+-]?\d(?:_?\d)*/iy;

export function scanNumber(lexer: Lexer): TokenKind {
  const { text, start } = lexer;
  if (matchEnd(RADIX_PREFIX, text, start) > start) {
    lexer.end = matchEnd(RADIX_INTEGER, text, start);
    if (lexer.end > start) return "int";
    lexer.end = start + 2;
    return lexer.fail("ParseIntError { kind: Empty }");
  }
  const integerEnd = matchEnd(DIGITS, text, start);
  let end = integerEnd;
  if (text[end] === ".") {
    if (text[++end] === "_") {
      lexer.end = end + 1;
      return lexer.fail("Invalid Syntax", end);
    }
    end = matchEnd(DIGITS, text, end);
  }
  lexer.end = end = matchEnd(EXPONENT, text, end);
  if (text[end] === "j" || text[end] === "J") {
    lexer.end++;
    return "complex";
  }
  if (end > integerEnd) return "float";
  const hasLeadingZero = text[start] === "0" && /[1-9]/.test(text.slice(start, end));
  return hasLeadingZero ? lexer.fail("Invalid decimal integer literal") : "int";
}

export function integerValue(literal: string): number | bigint {
  const digits = literal.replaceAll("_", "");
  const value = Number(digits);
  return Number.isSafeInteger(value) ? value : BigInt(digits);
}

export function floatValue(literal: string): number {
  return parseFloat(literal.replaceAll("_", ""));
}
