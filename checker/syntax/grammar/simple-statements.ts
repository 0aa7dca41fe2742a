import type { BinaryOperator, Expr, Identifier, Stmt } from "../ast.js";
import type { TokenKind } from "../lexer/tokens.js";
import type { Cursor } from "./cursor.js";
import {
  Allow,
  atExpression,
  isBareTuple,
  nameOf,
  parseExpression,
  parseExpressionList,
  parseResult,
} from "./expressions.js";
import { parseImport, parseImportFrom } from "./imports.js";
import { LISTS, OpenList, STARTS_COMPOUND_STATEMENT, STARTS_SIMPLE_STATEMENT } from "./lists.js";
import { parseTypeParams } from "./parameters.js";
import { asAssignmentTarget, asDeleteTarget, isSingleTarget, setContext } from "./targets.js";

const AUGMENTED_OPERATORS = new Map(
  (["+", "-", "*", "@", "/", "%", "**", "<<", ">>", "|", "^", "&", "//"] as const).map(
    (op): [TokenKind, BinaryOperator] => [`${op}=`, op],
  ),
);
const BARE_STATEMENTS = {
  pass: "Pass",
  break: "Break",
  continue: "Continue",
  "escape-command": "IpyEscapeStmt",
} as const;
const MISSING_SEPARATOR = "Simple statements must be separated by newlines or semicolons";

/** One statement of a block, with the semicolon or line end after it. */
export function parseTerminatedStatement(cursor: Cursor): Stmt {
  const statement = parseSimpleStatement(cursor);
  const semicolon = cursor.eat(";");
  if (cursor.eat("newline")) return statement;
  if (!semicolon && STARTS_SIMPLE_STATEMENT.has(cursor.kind)) cursor.error(MISSING_SEPARATOR);
  else rejectCompoundStatement(cursor);
  return statement;
}

/** A body on the line of its header. */
export function parseInlineBody(cursor: Cursor): Stmt[] {
  const body: Stmt[] = [];
  let start: number;
  do {
    start = cursor.start;
    body.push(parseSimpleStatement(cursor));
    if (!cursor.eat(";") && STARTS_SIMPLE_STATEMENT.has(cursor.kind))
      cursor.error(MISSING_SEPARATOR);
  } while (STARTS_SIMPLE_STATEMENT.has(cursor.kind) && cursor.start > start);
  if (!cursor.eat("newline") && !rejectCompoundStatement(cursor)) cursor.expect("newline");
  return body;
}

function rejectCompoundStatement(cursor: Cursor): boolean {
  if (!STARTS_COMPOUND_STATEMENT.has(cursor.kind)) return false;
  cursor.error("Compound statements are not allowed on the same line as simple statements");
  return true;
}

function parseSimpleStatement(cursor: Cursor): Stmt {
  const { kind, start, end } = cursor;
  switch (kind) {
    case "name":
      return parseSoftKeywordStatement(cursor) ?? parseExpressionStatement(cursor);
    case "return": {
      cursor.advance();
      const value = parseResult(cursor, "return statements");
      return { kind: "Return", id: cursor.id(), start, end: cursor.previousEnd, value };
    }
    case "import":
      return parseImport(cursor, start, false);
    case "from":
      return parseImportFrom(cursor, start, false);
    case "pass":
    case "break":
    case "continue":
    case "escape-command":
      cursor.advance();
      return { kind: BARE_STATEMENTS[kind], id: cursor.id(), start, end };
    case "raise":
      return parseRaise(cursor);
    case "del":
      return parseDelete(cursor);
    case "assert":
      return parseAssert(cursor);
    case "global":
      return parseDeclaration(cursor, "Global");
    case "nonlocal":
      return parseDeclaration(cursor, "Nonlocal");
    default:
      return parseExpressionStatement(cursor);
  }
}

function parseSoftKeywordStatement(cursor: Cursor): Stmt | undefined {
  if (cursor.value === "type") {
    const isAlias = cursor.peek() === "name" && ["[", "="].includes(cursor.peek(2));
    return isAlias ? parseTypeAlias(cursor) : undefined;
  }
  if (cursor.value !== "lazy" || !["import", "from"].includes(cursor.peek())) return undefined;
  const { start } = cursor;
  cursor.requireVersion(315, "Cannot use `lazy` import statement", cursor);
  cursor.advance();
  return cursor.at("import")
    ? parseImport(cursor, start, true)
    : parseImportFrom(cursor, start, true);
}

function parseTypeAlias(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.requireVersion(312, "Cannot use `type` alias statement", cursor);
  cursor.advance();
  const name = nameOf(cursor, cursor.identifier());
  setContext(name, "store");
  const typeParams = parseTypeParams(cursor);
  cursor.expect("=");
  const value = parseExpression(cursor, Allow.Plain);
  return {
    kind: "TypeAlias",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    name,
    typeParams,
    value,
  };
}

function parseExpressionStatement(cursor: Cursor): Stmt {
  const { start } = cursor;
  const first = parseExpressionList(cursor, Allow.YieldOrStar);
  if (cursor.eat("=")) return parseRestOfAssignment(cursor, first, start);
  if (cursor.at(":")) return parseRestOfAnnotated(cursor, first, start);
  const op = AUGMENTED_OPERATORS.get(cursor.kind);
  if (!op)
    return {
      kind: "ExprStmt",
      id: cursor.id(),
      start,
      end: Math.max(start, cursor.previousEnd),
      value: first,
    };
  cursor.advance();
  if (!isSingleTarget(first)) cursor.error("Invalid augmented assignment target", first);
  setContext(first, "store");
  const value = parseExpressionList(cursor, Allow.YieldOrStar);
  return {
    kind: "AugAssign",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    target: first,
    op,
    value,
  };
}

function parseRestOfAssignment(cursor: Cursor, first: Expr, start: number): Stmt {
  const targets = [first];
  let value = parseExpressionList(cursor, Allow.YieldOrStar);
  if (cursor.at("=")) {
    for (const list = new OpenList(cursor, LISTS.assignmentTargets); list.next();) {
      cursor.advance();
      targets.push(value);
      value = parseExpressionList(cursor, Allow.YieldOrStar);
    }
  }
  for (const target of targets) asAssignmentTarget(cursor, target);
  return { kind: "Assign", id: cursor.id(), start, end: cursor.previousEnd, targets, value };
}

function parseRestOfAnnotated(cursor: Cursor, target: Expr, start: number): Stmt {
  if (target.kind === "List" || target.kind === "Tuple") {
    cursor.error(`Only single target (not ${target.kind.toLowerCase()}) can be annotated`, target);
  } else if (!isSingleTarget(target)) cursor.error("Invalid annotated assignment target", target);
  setContext(target, "store");
  const simple = target.kind === "Name" && cursor.lastGrouped !== target;
  cursor.advance();
  const annotation = parseExpression(cursor, Allow.Plain);
  let value: Expr | undefined;
  if (cursor.eat("=")) {
    if (atExpression(cursor) || cursor.at("escape-command"))
      value = parseExpressionList(cursor, Allow.YieldOrStar);
    else cursor.error("Expected an expression");
  }
  return {
    kind: "AnnAssign",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    target,
    annotation,
    value,
    simple,
  };
}

/** A tuple without parentheses is parsed whole, and reported. */
export function parseSingleExpression(
  cursor: Cursor,
  tupleProblem = "Unparenthesized tuple expression cannot be used here",
): Expr {
  const node = parseExpressionList(cursor, Allow.Plain);
  if (isBareTuple(node)) cursor.error(tupleProblem, node);
  return node;
}

function parseRaise(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  if (cursor.at("from")) cursor.error("Exception missing in `raise` statement with cause");
  const exception =
    cursor.at("newline") || cursor.at(";") || cursor.at("from")
      ? undefined
      : parseSingleExpression(cursor);
  const cause = cursor.eat("from") ? parseSingleExpression(cursor) : undefined;
  return { kind: "Raise", id: cursor.id(), start, end: cursor.previousEnd, exception, cause };
}

function parseDelete(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  const targets: Expr[] = [];
  for (const list = new OpenList(cursor, LISTS.deleteTargets); list.nextAfterComma();) {
    targets.push(asDeleteTarget(cursor, parseExpression(cursor, Allow.LooseStar)));
  }
  if (targets.length === 0) cursor.error("Delete statement must have at least one target");
  return { kind: "Delete", id: cursor.id(), start, end: cursor.previousEnd, targets };
}

function parseAssert(cursor: Cursor): Stmt {
  const { start } = cursor;
  cursor.advance();
  const test = parseExpression(cursor, Allow.Plain);
  let message: Expr | undefined;
  if (cursor.eat(",")) {
    if (atExpression(cursor)) message = parseExpression(cursor, Allow.Plain);
    else cursor.error("Expected an expression");
  }
  return { kind: "Assert", id: cursor.id(), start, end: cursor.previousEnd, test, message };
}

function parseDeclaration(cursor: Cursor, kind: "Global" | "Nonlocal"): Stmt {
  const { start } = cursor;
  cursor.advance();
  const names: Identifier[] = [];
  for (const list = new OpenList(cursor, LISTS.identifiers); list.nextAfterComma();)
    names.push(cursor.identifier());
  if (names.length === 0) cursor.error(`${kind} statement must have at least one name`);
  return { kind, id: cursor.id(), start, end: cursor.previousEnd, names };
}
