export const enum Char {
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  CarriageReturn = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Comma = 44,
  Dot = 46,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  UpperN = 78,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Underscore = 95,
  LowerA = 97,
  LowerZ = 122,
  OpenBrace = 123,
  CloseBrace = 125,
  FirstNonAscii = 128,
  ByteOrderMark = 0xfeff,
}

const LOWER_CASE_BIT = 32;

export function isAsciiNameStart(code: number): boolean {
  const lower = code | LOWER_CASE_BIT;
  return (lower >= Char.LowerA && lower <= Char.LowerZ) || code === Char.Underscore;
}

export function isDigit(code: number): boolean {
  return code >= Char.Zero && code <= Char.Nine;
}

export function isLineEnd(code: number): boolean {
  return code === Char.LineFeed || code === Char.CarriageReturn;
}

/** The offset after the line end at `offset`, which may be two characters long. */
export function afterLineEnd(text: string, offset: number): number {
  const isPair =
    text.charCodeAt(offset) === Char.CarriageReturn &&
    text.charCodeAt(offset + 1) === Char.LineFeed;
  return offset + (isPair ? 2 : 1);
}

/** Where a match of the sticky `pattern` at `offset` ends; `offset` if there is none. */
export function matchEnd(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}
