import type { Expr, Match, MatchCase } from "../ast.js";
import { tokenSet } from "../lexer/tokens.js";
import type { Cursor } from "./cursor.js";
import { parseRestOfTuple } from "./displays.js";
import { Allow, atExpression, MISPLACED_STAR, parseNamedExpression } from "./expressions.js";
import { parseCasePattern } from "./patterns.js";
import { parseBody } from "./statements.js";

/** After the name `match`, these could only be errors. */
const ONLY_SUBJECT = tokenSet(
  "name",
  "int",
  "float",
  "complex",
  "string",
  "string-start",
  "{",
  "~",
  "...",
  "await",
  "yield",
  "lambda",
);
const SUBJECT_OR_OPERATOR = tokenSet("(", "[", "*", "+", "-", "None", "True", "False");

/** Gives nothing, and consumes nothing, where `match` is an ordinary name. */
export function parseMatchIfPresent(cursor: Cursor): Match | undefined {
  const next = cursor.peek();
  const certain = next === "not" ? cursor.peek(2) !== "in" : ONLY_SUBJECT.has(next);
  if (!certain && !SUBJECT_OR_OPERATOR.has(next)) return undefined;
  const rewind = cursor.checkpoint();
  const keyword = cursor.tokenRange();
  cursor.advance();
  const subject = parseSubject(cursor);
  if (!certain && !atCases(cursor)) {
    rewind();
    return undefined;
  }
  cursor.expect(":");
  const cases = parseCases(cursor);
  cursor.requireVersion(310, "Cannot use `match` statement", keyword);
  return {
    kind: "Match",
    id: cursor.id(),
    start: keyword.start,
    end: cursor.previousEnd,
    subject,
    cases,
  };
}

function atCases(cursor: Cursor): boolean {
  if (cursor.at(":")) return cursor.peek() === "newline";
  const rewind = cursor.checkpoint();
  const onlyColonIsMissing =
    cursor.eat("newline") && cursor.eat("indent") && cursor.atSoftKeyword("case");
  rewind();
  return onlyColonIsMissing;
}

function parseSubject(cursor: Cursor): Expr {
  const { start } = cursor;
  const first = parseNamedExpression(cursor, Allow.Star);
  if (cursor.at(","))
    return parseRestOfTuple(cursor, first, start, false, parseNamedExpression, Allow.Star);
  if (first.kind === "Starred") cursor.error(MISPLACED_STAR, first);
  return first;
}

function parseCases(cursor: Cursor): MatchCase[] {
  const cases: MatchCase[] = [];
  cursor.expect("newline");
  if (!cursor.eat("indent")) cursor.error("Expected an indented block after `match` statement");
  if (!cursor.atSoftKeyword("case")) cursor.error("Expected `case` block");
  while (cursor.atSoftKeyword("case")) cases.push(parseCase(cursor));
  cursor.expect("dedent");
  return cases;
}

function parseCase(cursor: Cursor): MatchCase {
  const { start } = cursor;
  cursor.descend();
  cursor.advance();
  const pattern = parseCasePattern(cursor);
  let guard: Expr | undefined;
  if (cursor.eat("if")) {
    if (atExpression(cursor)) guard = parseNamedExpression(cursor, Allow.Plain);
    else cursor.error("Expected an expression");
  }
  const body = parseBody(cursor, "`case` block");
  cursor.ascend();
  return {
    kind: "MatchCase",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    pattern,
    guard,
    body,
  };
}
