import type { Arguments, Expr, Keyword } from "../ast.js";
import { tokenSet } from "../lexer/tokens.js";
import type { Cursor } from "./cursor.js";
import { atComprehension, parseRestOfGenerator } from "./displays.js";
import {
  Allow,
  atExpression,
  isBareNamed,
  MISPLACED_STAR,
  nameOf,
  parseExpression,
  parseNamedExpression,
} from "./expressions.js";
import { LISTS, OpenList } from "./lists.js";

const ENDS_SLICE = tokenSet(",", "]", "newline", "end of file");

export function parseArguments(cursor: Cursor, owner: "call" | "class"): Arguments {
  const { start } = cursor;
  const args: Expr[] = [];
  const keywords: Keyword[] = [];
  let unpacksKeywords = false;

  cursor.descend();
  cursor.advance();
  for (const list = new OpenList(cursor, LISTS.tuple); list.nextAfterComma();) {
    const itemStart = cursor.start;
    if (cursor.eat("**")) {
      const value = parseExpression(cursor, Allow.Plain);
      keywords.push({
        kind: "Keyword",
        id: cursor.id(),
        start: itemStart,
        end: cursor.previousEnd,
        name: undefined,
        value,
      });
      unpacksKeywords = true;
      continue;
    }
    let argument = parseNamedExpression(cursor, Allow.LooseStar | Allow.StopAtFor);
    if (atComprehension(cursor))
      argument = parseRestOfGenerator(cursor, argument, itemStart, false);
    if (argument.kind === "Starred" && unpacksKeywords) {
      cursor.error(
        "Iterable argument unpacking cannot follow keyword argument unpacking",
        argument,
      );
    }
    if (cursor.at("=")) {
      keywords.push(parseRestOfKeyword(cursor, argument, itemStart));
      continue;
    }
    if (keywords.length > 0 && argument.kind !== "Starred") {
      cursor.error(
        `Positional argument cannot follow keyword argument${unpacksKeywords ? " unpacking" : ""}`,
        argument,
      );
    }
    args.push(argument);
  }
  const hasTrailingComma = cursor.text[cursor.previousEnd - 1] === ",";
  cursor.expect(")");
  cursor.ascend();
  if (owner === "class" || hasTrailingComma || args.length + keywords.length > 1) {
    for (const argument of args) {
      if (argument.kind === "GeneratorExp" && !argument.parenthesized)
        cursor.error("Unparenthesized generator expression cannot be used here", argument);
    }
  }
  return { kind: "Arguments", id: cursor.id(), start, end: cursor.previousEnd, args, keywords };
}

function parseRestOfKeyword(cursor: Cursor, key: Expr, start: number): Keyword {
  if (key.kind !== "Name") cursor.error("Expected a parameter name", key);
  else if (cursor.lastGrouped === key && cursor.pythonVersion >= 308) {
    cursor.versionError(
      "Cannot use parenthesized keyword argument name",
      "removed",
      308,
      cursor.rangeFrom(start),
    );
  }
  cursor.advance();
  const name = { start: key.start, end: key.end, text: key.kind === "Name" ? key.name : "" };
  const value = parseExpression(cursor, Allow.Plain);
  return { kind: "Keyword", id: cursor.id(), start, end: cursor.previousEnd, name, value };
}

/** Parses the brackets of a subscript, and gives what is between them. */
export function parseSubscriptSlice(cursor: Cursor): Expr {
  cursor.descend();
  cursor.advance();
  if (cursor.at("]")) {
    const range = { start: cursor.start, end: cursor.start };
    cursor.error("Expected index or slice expression", range);
    cursor.advance();
    cursor.ascend();
    return nameOf(cursor, { ...range, text: "" });
  }
  const { start } = cursor;
  let slice = parseSlice(cursor);
  if (cursor.at(",") || slice.kind === "Starred") {
    const elements = [slice];
    if (cursor.eat(",")) {
      const list = new OpenList(cursor, LISTS.slices);
      while (list.nextAfterComma()) elements.push(parseSlice(cursor));
    }
    slice = {
      kind: "Tuple",
      id: cursor.id(),
      start,
      end: cursor.previousEnd,
      elements,
      ctx: "load",
      parenthesized: false,
    };
    for (const element of elements) {
      if (element.kind === "Starred")
        cursor.requireVersion(311, "Cannot use star expression in index", element);
    }
  }
  cursor.expect("]");
  cursor.ascend();
  return slice;
}

function parseSlice(cursor: Cursor): Expr {
  const { start } = cursor;
  let lower: Expr | undefined;
  if (atExpression(cursor)) {
    lower = parseNamedExpression(cursor, Allow.LooseStar);
    const bareNamed = isBareNamed(cursor, lower);
    if (ENDS_SLICE.has(cursor.kind)) {
      if (bareNamed)
        cursor.requireVersion(
          309,
          "Cannot use unparenthesized assignment expression in a sequence index",
          lower,
        );
      return lower;
    }
    if (bareNamed) cursor.error("Unparenthesized named expression cannot be used here", lower);
    else if (lower.kind === "Starred") cursor.error(MISPLACED_STAR, lower);
  }
  cursor.expect(":");
  const upper =
    ENDS_SLICE.has(cursor.kind) || cursor.at(":")
      ? undefined
      : parseExpression(cursor, Allow.Plain);
  const step =
    cursor.eat(":") && !ENDS_SLICE.has(cursor.kind)
      ? parseExpression(cursor, Allow.Plain)
      : undefined;
  const end = cursor.previousEnd;
  return { kind: "Slice", id: cursor.id(), start: Math.min(start, end), end, lower, upper, step };
}
