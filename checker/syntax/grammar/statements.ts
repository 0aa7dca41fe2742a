import type { ExceptHandler, Expr, Identifier, IfClause, Stmt } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { parseClass, parseDecorated, parseFunction } from "./definitions.js";
import {
  Allow,
  atExpression,
  isBareTuple,
  parseExpressionList,
  parseNamedExpression,
  requireVersionForUnpacking,
} from "./expressions.js";
import { type ListKind, LISTS, OpenList, STARTS_SIMPLE_STATEMENT } from "./lists.js";
import { parseMatchIfPresent } from "./match.js";
import { parseInlineBody, parseTerminatedStatement } from "./simple-statements.js";
import { asAssignmentTarget } from "./targets.js";
import { parseWithItems } from "./with-items.js";

const NO_STATEMENTS: readonly Stmt[] = [];

export function parseStatements(cursor: Cursor, kind: ListKind): Stmt[] {
  const body: Stmt[] = [];
  for (const list = new OpenList(cursor, kind); list.next();) body.push(parseStatement(cursor));
  return body;
}

/** The colon after a header, and the statements that it introduces. */
export function parseBody(cursor: Cursor, header: string): readonly Stmt[] {
  cursor.expect(":");
  const lineEnd = cursor.tokenRange();
  if (cursor.eat("newline")) {
    if (cursor.at("indent")) {
      cursor.descend();
      cursor.advance();
      const body = parseStatements(cursor, LISTS.block);
      cursor.expect("dedent");
      cursor.ascend();
      return body;
    }
    cursor.error(
      `Expected an indented block after ${header}`,
      cursor.start === cursor.end ? lineEnd : cursor,
    );
  } else if (STARTS_SIMPLE_STATEMENT.has(cursor.kind)) return parseInlineBody(cursor);
  else cursor.error("Expected a simple statement");
  return NO_STATEMENTS;
}

function parseStatement(cursor: Cursor): Stmt {
  const { start } = cursor;
  switch (cursor.kind) {
    case "name":
      return (
        (cursor.value === "match" && parseMatchIfPresent(cursor)) ||
        parseTerminatedStatement(cursor)
      );
    case "def":
      return parseFunction(cursor, start, [], false);
    case "@":
      return parseDecorated(cursor);
    case "if":
      return parseIf(cursor);
    case "class":
      return parseClass(cursor, start, []);
    case "for":
      return parseFor(cursor, start, false);
    case "while":
      return parseWhile(cursor);
    case "try":
      return parseTry(cursor);
    case "with":
      return parseWith(cursor, start, false);
    case "async":
      return parseAsync(cursor);
    default:
      return parseTerminatedStatement(cursor);
  }
}

function parseAsync(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  if (cursor.at("def")) return parseFunction(cursor, start, [], true);
  if (cursor.at("with")) return parseWith(cursor, start, true);
  if (cursor.at("for")) return parseFor(cursor, start, true);
  do
    cursor.error(
      `Expected \`def\`, \`with\` or \`for\` to follow \`async\`, found ${cursor.describe()}`,
    );
  while (cursor.eat("async"));
  return parseStatement(cursor);
}

function parseIf(cursor: Cursor): Stmt {
  const { start } = cursor;
  const clauses = [parseIfClause(cursor, "`if` statement")];
  const { openLists } = cursor;
  cursor.openLists |= LISTS.elifClauses.bit;
  while (cursor.at("elif")) clauses.push(parseIfClause(cursor, "`elif` clause"));
  cursor.openLists = openLists;
  if (cursor.at("else")) clauses.push(parseIfClause(cursor, "`else` clause"));
  return { kind: "If", id: cursor.id(), start, end: cursor.previousEnd, clauses };
}

function parseIfClause(cursor: Cursor, header: string): IfClause {
  const { kind, start } = cursor;
  cursor.advance();
  const test = kind === "else" ? undefined : parseNamedExpression(cursor, Allow.Plain);
  const body = parseBody(cursor, header);
  return { kind: "IfClause", id: cursor.id(), start, end: cursor.previousEnd, test, body };
}

function parseElse(cursor: Cursor): readonly Stmt[] {
  return cursor.eat("else") ? parseBody(cursor, "`else` clause") : NO_STATEMENTS;
}

function parseFor(cursor: Cursor, start: number, isAsync: boolean): Stmt {
  cursor.advance();
  const target = asAssignmentTarget(
    cursor,
    parseExpressionList(cursor, Allow.LooseStar | Allow.StopAtIn),
  );
  cursor.expect("in");
  const iter = parseExpressionList(cursor, Allow.Star);
  requireVersionForUnpacking(cursor, iter, 309, "`for` statements");
  const body = parseBody(cursor, "`for` statement");
  const orelse = parseElse(cursor);
  return {
    kind: "For",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    isAsync,
    target,
    iter,
    body,
    orelse,
  };
}

function parseWhile(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  const test = parseNamedExpression(cursor, Allow.Plain);
  const body = parseBody(cursor, "`while` statement");
  const orelse = parseElse(cursor);
  return { kind: "While", id: cursor.id(), start, end: cursor.previousEnd, test, body, orelse };
}

function parseWith(cursor: Cursor, start: number, isAsync: boolean): Stmt {
  cursor.advance();
  const items = parseWithItems(cursor);
  const body = parseBody(cursor, "`with` statement");
  return { kind: "With", id: cursor.id(), start, end: cursor.previousEnd, isAsync, items, body };
}

function parseTry(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  const body = parseBody(cursor, "`try` statement");
  const handlers: ExceptHandler[] = [];
  const mismatched: ExceptHandler[] = [];
  let isStar = false;
  const { openLists } = cursor;
  cursor.openLists |= LISTS.handlers.bit;
  while (cursor.at("except")) {
    const handlerStart = cursor.start;
    cursor.advance();
    const starred = cursor.at("*");
    if (starred) {
      cursor.requireVersion(311, "Cannot use `except*`", cursor);
      cursor.advance();
    }
    if (handlers.length === 0) isStar = starred;
    const handler = parseRestOfHandler(cursor, handlerStart, starred);
    handlers.push(handler);
    if (starred !== isStar) mismatched.push(handler);
  }
  cursor.openLists = openLists;
  for (const handler of mismatched)
    cursor.error("Cannot have both 'except' and 'except*' on the same 'try'", handler);
  const orelse = parseElse(cursor);
  const hasFinally = cursor.eat("finally");
  const finalbody = hasFinally ? parseBody(cursor, "`finally` clause") : NO_STATEMENTS;
  if (handlers.length === 0 && !hasFinally)
    cursor.error("Expected `except` or `finally` after `try` block");
  if (hasFinally && cursor.at("else"))
    cursor.error("`else` block must come before `finally` block");
  return {
    kind: "Try",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    body,
    handlers,
    orelse,
    finalbody,
    isStar,
  };
}

function parseRestOfHandler(cursor: Cursor, start: number, starred: boolean): ExceptHandler {
  let type: Expr | undefined;
  let name: Identifier | undefined;
  if (atExpression(cursor)) {
    type = parseExpressionList(cursor, Allow.Plain);
    if (isBareTuple(type)) {
      if (cursor.at("as"))
        cursor.error("Multiple exception types must be parenthesized when using `as`", type);
      else cursor.requireVersion(314, "Multiple exception types must be parenthesized", type);
    }
  } else if (starred || cursor.at("as")) cursor.error("Expected one or more exception types");
  if (cursor.eat("as")) {
    if (cursor.at("name")) name = cursor.identifier();
    else cursor.error("Expected name after `as`");
  }
  const body = parseBody(cursor, "`except` clause");
  return {
    kind: "ExceptHandler",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    type,
    name,
    body,
  };
}
