import type { TextRange } from "../../text/range.js";
import type { Expr, Interpolation, StringElement } from "../ast.js";
import { decodeString } from "../lexer/escapes.js";
import { interpolatedStringName } from "../lexer/strings.js";
import { codePointsIfUnlike } from "../lexer/surrogates.js";
import { StringFlag } from "../lexer/tokens.js";
import type { Cursor } from "./cursor.js";
import { Allow, parseExpressionList } from "./expressions.js";
import { type ListKind, LISTS, OpenList } from "./lists.js";

const NON_ASCII = /[^\0-\x7f]/;

/** Parses adjacent string literals into one node. */
export function parseStrings(cursor: Cursor): Expr {
  const { start } = cursor;
  const parts: TextRange[] = [];
  const elements: StringElement[] = [];
  let someFlags = 0;
  let commonFlags = ~0;
  do {
    const { flags, start: partStart } = cursor;
    someFlags |= flags;
    commonFlags &= flags;
    if (cursor.at("string")) {
      appendText(elements, decodeToken(cursor, cursor.value, cursor.contentStart));
      cursor.advance();
    } else parseInterpolatedString(cursor, elements);
    parts.push({ start: partStart, end: cursor.previousEnd });
  } while (cursor.at("string") || cursor.at("string-start"));

  const id = cursor.id();
  const end = cursor.previousEnd;
  const mixed = someFlags & ~commonFlags;
  if (mixed & StringFlag.Bytes)
    cursor.error("Bytes literal cannot be mixed with non-bytes literals", { start, end });
  if (mixed & StringFlag.Template)
    cursor.error("Cannot mix t-string literals with string or bytes literals", { start, end });
  if (commonFlags & StringFlag.Template) return { kind: "TString", id, start, end, elements };
  if (someFlags & (StringFlag.Format | StringFlag.Template))
    return { kind: "FString", id, start, end, elements };
  const value = typeof elements[0] === "string" ? elements[0] : "";
  if (commonFlags & StringFlag.Bytes) return { kind: "BytesLiteral", id, start, end, value };
  const codePoints = codePointsIfUnlike(value, () =>
    parts.map((part) => cursor.text.slice(part.start, part.end)),
  );
  return { kind: "StringLiteral", id, start, end, value, parts, codePoints };
}

function appendText(elements: StringElement[], text: string): void {
  const last = elements.at(-1);
  if (typeof last === "string") elements[elements.length - 1] = last + text;
  else if (text) elements.push(text);
}

function decodeToken(
  cursor: Cursor,
  content: string,
  offset: number,
  flags = cursor.flags,
): string {
  if (flags & StringFlag.Bytes) {
    const at = content.search(NON_ASCII);
    if (at >= 0)
      cursor.error("bytes can only contain ASCII literal characters", {
        start: offset + at,
        end: offset + at + 1,
      });
  }
  return decodeString(content, flags, (message, start, end) =>
    cursor.error(message, { start: offset + start, end: offset + end }),
  );
}

function parseInterpolatedString(cursor: Cursor, elements: StringElement[]): void {
  const { flags, start } = cursor;
  const quote = cursor.text.slice(cursor.end - (flags & StringFlag.Triple ? 3 : 1), cursor.end);
  const known = elements.length;
  const commentsBefore = cursor.comments.length;
  cursor.advance();
  cursor.descend();
  parseElements(cursor, LISTS.stringElements, flags, elements);
  cursor.ascend();
  if (!cursor.eat("string-end"))
    cursor.error(
      `Expected ${flags & StringFlag.Template ? "T" : "F"}StringEnd, found ${cursor.describe()}`,
    );
  if (flags & StringFlag.Template)
    cursor.requireVersion(314, "Cannot use t-strings", cursor.rangeFrom(start));
  else if (cursor.pythonVersion < 312) {
    checkOldInterpolations(cursor, elements.slice(known), quote);
    for (const comment of cursor.comments.slice(commentsBefore)) {
      if (comment.start < cursor.previousEnd)
        cursor.requireVersion(312, "Cannot use comments in f-strings", comment);
    }
  }
}

/** Before Python 3.12, an f-string had to be a valid plain string first. */
function checkOldInterpolations(
  cursor: Cursor,
  elements: readonly StringElement[],
  quote: string,
): void {
  for (const element of elements) {
    if (typeof element === "string") continue;
    const code = cursor.text.slice(
      element.start,
      element.formatSpec ? element.value.end : element.end,
    );
    const rangeAt = (index: number, length: number): TextRange => ({
      start: element.start + index,
      end: element.start + index + length,
    });
    for (const backslash of code.matchAll(/\\/g)) {
      cursor.requireVersion(
        312,
        "Cannot use an escape sequence (backslash) in f-strings",
        rangeAt(backslash.index, 1),
      );
    }
    const quoteAt = code.indexOf(quote);
    if (quoteAt >= 0)
      cursor.requireVersion(
        312,
        "Cannot reuse outer quote character in f-strings",
        rangeAt(quoteAt, quote.length),
      );
    if (quote.length === 1 && /[\r\n]/.test(code) && !/[\\#]/.test(code)) {
      cursor.requireVersion(
        312,
        "Cannot use line breaks in non-triple-quoted f-string replacement fields",
        rangeAt(0, 1),
      );
    }
    if (element.formatSpec) checkOldInterpolations(cursor, element.formatSpec, quote);
  }
}

function parseElements(
  cursor: Cursor,
  kind: ListKind,
  flags: number,
  elements: StringElement[],
): StringElement[] {
  for (const list = new OpenList(cursor, kind); list.next();) {
    if (cursor.at("{")) {
      elements.push(parseInterpolation(cursor, flags));
      continue;
    }
    if (cursor.at("string-middle"))
      appendText(
        elements,
        decodeToken(cursor, cursor.text.slice(cursor.start, cursor.end), cursor.start, flags),
      );
    cursor.advance();
  }
  return elements;
}

function parseInterpolation(cursor: Cursor, flags: number): Interpolation {
  const { start } = cursor;
  const stringName = interpolatedStringName(flags);
  cursor.descend();
  cursor.advance();
  cursor.rescanUnclosedStringAsEnd();
  const value = parseExpressionList(cursor, Allow.YieldOrStar);
  if (value.kind === "Lambda" && cursor.lastGrouped !== value) {
    cursor.error(`${stringName}: lambda expressions are not allowed without parentheses`, value);
  }
  const debugText = cursor.eat("=") ? cursor.text.slice(start + 1, cursor.start) : undefined;
  const conversion = cursor.eat("!") ? parseConversion(cursor, stringName) : undefined;
  const formatSpec = cursor.eat(":")
    ? parseElements(cursor, LISTS.formatSpec, flags, [])
    : undefined;
  cursor.rescanUnclosedStringAsEnd();
  if (!cursor.eat("}")) cursor.error(`${stringName}: expecting \`}\``);
  cursor.ascend();
  return {
    kind: "Interpolation",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    value,
    debugText,
    conversion,
    formatSpec,
  };
}

function parseConversion(cursor: Cursor, stringName: string): Interpolation["conversion"] {
  cursor.rescanUnclosedStringAsEnd();
  const letter = cursor.at("name") ? cursor.value : undefined;
  if (letter && cursor.start > cursor.previousEnd) {
    cursor.error(`${stringName}: conversion type must come right after the exclamation mark`, {
      start: cursor.previousEnd,
      end: cursor.start,
    });
  }
  const valid = letter === "s" || letter === "r" || letter === "a";
  if (!valid) cursor.error(`${stringName}: invalid conversion character`);
  if (!cursor.at("string-end")) cursor.advance();
  return valid ? letter : undefined;
}
