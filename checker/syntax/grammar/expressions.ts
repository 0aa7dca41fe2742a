import type {
  BinaryOperator,
  CompareOperator,
  Expr,
  Identifier,
  Name,
  UnaryOperator,
} from "../ast.js";
import { floatValue, integerValue } from "../lexer/numbers.js";
import type { TokenKind } from "../lexer/tokens.js";
import { parseArguments, parseSubscriptSlice } from "./arguments.js";
import type { Cursor } from "./cursor.js";
import { parseBraces, parseBrackets, parseParentheses, parseRestOfTuple } from "./displays.js";
import { STARTS_EXPRESSION } from "./lists.js";
import { parseParameters } from "./parameters.js";
import { parseStrings } from "./strings.js";
import { setContext } from "./targets.js";

/** What the place of an expression permits. */
export const enum Allow {
  Plain = 0,
  /** `*a | b`, as in a display. */
  Star = 1,
  /** `*a or b`, as in a call. */
  LooseStar = 2,
  Yield = 4,
  /** `in` ends the expression, as in the target of a `for`. */
  StopAtIn = 8,
  /** `for` may follow, as after the first element of a display. */
  StopAtFor = 16,
  YieldOrStar = Yield | Star,
}

const enum Precedence {
  None,
  Or,
  And,
  Not,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Sign,
  Power,
  Await,
}

const INFIX_PRECEDENCE = new Map<TokenKind, Precedence>();
for (const [precedence, operators] of [
  [Precedence.Or, ["or"]],
  [Precedence.And, ["and"]],
  [Precedence.Comparison, ["==", "!=", "<", "<=", ">", ">=", "is", "in", "not"]],
  [Precedence.BitOr, ["|"]],
  [Precedence.BitXor, ["^"]],
  [Precedence.BitAnd, ["&"]],
  [Precedence.Shift, ["<<", ">>"]],
  [Precedence.Sum, ["+", "-"]],
  [Precedence.Product, ["*", "/", "//", "%", "@"]],
  [Precedence.Power, ["**"]],
] as const) {
  for (const operator of operators) INFIX_PRECEDENCE.set(operator, precedence);
}

export const MISPLACED_STAR = "Starred expression cannot be used here";

export function atExpression(cursor: Cursor): boolean {
  return STARTS_EXPRESSION.has(cursor.kind);
}

/** One expression, or several that make a tuple without parentheses. */
export function parseExpressionList(cursor: Cursor, allow: Allow): Expr {
  const { start } = cursor;
  const first = parseExpression(cursor, allow);
  return cursor.at(",")
    ? parseRestOfTuple(cursor, first, start, false, parseExpression, allow)
    : first;
}

export function parseNamedExpression(cursor: Cursor, allow: Allow): Expr {
  const { start } = cursor;
  const target = parseExpression(cursor, allow);
  return cursor.at(":=") ? parseRestOfNamed(cursor, target, start) : target;
}

export function parseRestOfNamed(cursor: Cursor, target: Expr, start: number): Expr {
  cursor.advance();
  if (target.kind !== "Name")
    cursor.error("Assignment expression target must be an identifier", target);
  setContext(target, "store");
  const value = parseExpression(cursor, Allow.Plain);
  cursor.requireVersion(
    308,
    "Cannot use named assignment expression (`:=`)",
    cursor.rangeFrom(start),
  );
  return { kind: "Named", id: cursor.id(), start, end: cursor.previousEnd, target, value };
}

export function parseExpression(cursor: Cursor, allow: Allow): Expr {
  if (cursor.at("lambda")) return parseLambda(cursor);
  const { start } = cursor;
  const body = parseOperators(cursor, Precedence.None, allow);
  if (!cursor.eat("if")) return body;
  const test = parseDisjunction(cursor, Allow.Plain);
  cursor.expect("else");
  cursor.descend();
  const orelse = parseExpression(cursor, Allow.Plain);
  cursor.ascend();
  return { kind: "IfExp", id: cursor.id(), start, end: cursor.previousEnd, test, body, orelse };
}

export function parseDisjunction(cursor: Cursor, allow: Allow): Expr {
  return parseOperators(cursor, Precedence.None, allow);
}

/** The operand of `*` or `**` in a display. Looser operators are parsed, and reported. */
export function parseUnpackedOperand(cursor: Cursor): Expr {
  const operand = parseExpression(cursor, Allow.Plain);
  checkUnpackedOperand(cursor, operand, cursor.lastGrouped === operand);
  return operand;
}

export function checkUnpackedOperand(cursor: Cursor, operand: Expr, grouped: boolean): void {
  if (grouped) return;
  let what: string;
  if (operand.kind === "Compare") what = "Comparison";
  else if (operand.kind === "BoolOp" || (operand.kind === "UnaryOp" && operand.op === "not"))
    what = "Boolean";
  else if (operand.kind === "IfExp") what = "Conditional";
  else if (operand.kind === "Lambda") what = "Lambda";
  else return;
  cursor.error(`${what} expression cannot be used here`, operand);
}

function infixPrecedence(cursor: Cursor, allow: Allow): Precedence {
  const precedence = INFIX_PRECEDENCE.get(cursor.kind) ?? Precedence.None;
  if (precedence !== Precedence.Comparison) return precedence;
  const ends = cursor.at("in")
    ? allow & Allow.StopAtIn
    : cursor.at("not") && cursor.peek() !== "in";
  return ends ? Precedence.None : precedence;
}

/** Parses the operators that bind more tightly than `outer`. */
function parseOperators(cursor: Cursor, outer: Precedence, allow: Allow): Expr {
  const { start } = cursor;
  let left = parseOperand(cursor, outer, allow);
  for (;;) {
    const precedence = infixPrecedence(cursor, allow);
    if (precedence < outer || (precedence === outer && precedence !== Precedence.Power))
      return left;
    if (precedence === Precedence.Comparison) {
      const ops: CompareOperator[] = [];
      const comparators: Expr[] = [];
      do {
        ops.push(parseCompareOperator(cursor));
        comparators.push(parseOperators(cursor, precedence, allow));
      } while (infixPrecedence(cursor, allow) === precedence);
      left = {
        kind: "Compare",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        left,
        ops,
        comparators,
      };
    } else if (precedence <= Precedence.And) {
      const op = cursor.at("and") ? "and" : "or";
      const values = [left];
      while (cursor.eat(op)) values.push(parseOperators(cursor, precedence, allow));
      left = { kind: "BoolOp", id: cursor.id(), start, end: cursor.previousEnd, op, values };
    } else {
      const op = cursor.kind as BinaryOperator;
      cursor.advance();
      if (op === "**") cursor.descend();
      const right = parseOperators(cursor, precedence, allow);
      if (op === "**") cursor.ascend();
      left = { kind: "BinOp", id: cursor.id(), start, end: cursor.previousEnd, left, op, right };
    }
  }
}

function parseCompareOperator(cursor: Cursor): CompareOperator {
  const { kind } = cursor;
  cursor.advance();
  if (kind === "not" && cursor.eat("in")) return "not in";
  return kind === "is" && cursor.eat("not") ? "is not" : (kind as CompareOperator);
}

function parseOperand(cursor: Cursor, outer: Precedence, allow: Allow): Expr {
  const { start } = cursor;
  let atom: Expr;
  switch (cursor.kind) {
    case "name":
      atom = {
        kind: "Name",
        id: cursor.id(),
        start,
        end: cursor.end,
        name: cursor.value,
        ctx: "load",
      };
      cursor.advance();
      break;
    case "(":
      atom = parseParentheses(cursor);
      break;
    case "[":
      atom = parseBrackets(cursor);
      break;
    case "{":
      atom = parseBraces(cursor);
      break;
    case "string":
    case "string-start":
      atom = parseStrings(cursor);
      break;
    case "not":
    case "-":
    case "+":
    case "~":
    case "*":
    case "await":
    case "lambda":
    case "yield":
      return parsePrefixed(cursor, outer, allow);
    default:
      atom = parseConstant(cursor) ?? parseMissingExpression(cursor, allow);
  }
  return parseTrailers(cursor, atom, start, allow);
}

export function parseConstant(cursor: Cursor): Expr | undefined {
  const { kind, start, end } = cursor;
  let node: Expr;
  switch (kind) {
    case "...":
      node = { kind: "EllipsisLiteral", id: cursor.id(), start, end };
      break;
    case "None":
      node = { kind: "NoneLiteral", id: cursor.id(), start, end };
      break;
    case "True":
    case "False":
      node = { kind: "BooleanLiteral", id: cursor.id(), start, end, value: kind === "True" };
      break;
    case "int":
      node = {
        kind: "IntLiteral",
        id: cursor.id(),
        start,
        end,
        value: integerValue(cursor.text.slice(start, end)),
      };
      break;
    case "float":
      node = {
        kind: "FloatLiteral",
        id: cursor.id(),
        start,
        end,
        value: floatValue(cursor.text.slice(start, end)),
      };
      break;
    case "complex":
      node = {
        kind: "ComplexLiteral",
        id: cursor.id(),
        start,
        end,
        imaginary: floatValue(cursor.text.slice(start, end)),
      };
      break;
    case "escape-command":
      node = { kind: "IpyEscapeExpr", id: cursor.id(), start, end };
      break;
    default:
      return undefined;
  }
  cursor.advance();
  return node;
}

export function nameOf(cursor: Cursor, { start, end, text }: Identifier): Name {
  return { kind: "Name", id: cursor.id(), start, end, name: text, ctx: text ? "load" : "invalid" };
}

export function missingName(cursor: Cursor): Name {
  return nameOf(cursor, { start: cursor.previousEnd, end: cursor.previousEnd, text: "" });
}

function parseMissingExpression(cursor: Cursor, allow: Allow): Name {
  if (cursor.atKeyword()) return nameOf(cursor, parseIdentifierBefore(cursor, allow));
  cursor.error("Expected an expression");
  return missingName(cursor);
}

/** A keyword stands in for a name, unless the surrounding construct is waiting for it. */
function parseIdentifierBefore(cursor: Cursor, allow: Allow): Identifier {
  const awaited = cursor.at("in")
    ? allow & Allow.StopAtIn
    : cursor.at("for") && allow & Allow.StopAtFor;
  return awaited ? cursor.missingIdentifier() : cursor.identifier();
}

function parseTrailers(cursor: Cursor, atom: Expr, start: number, allow: Allow): Expr {
  let value = atom;
  for (;;) {
    if (cursor.eat(".")) {
      const attr = parseIdentifierBefore(cursor, allow);
      value = {
        kind: "Attribute",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        value,
        attr,
        ctx: "load",
      };
    } else if (cursor.at("(")) {
      const list = parseArguments(cursor, "call");
      value = {
        kind: "Call",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        func: value,
        arguments: list,
      };
    } else if (cursor.at("[")) {
      const slice = parseSubscriptSlice(cursor);
      value = {
        kind: "Subscript",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        value,
        slice,
        ctx: "load",
      };
    } else return value;
  }
}

function parsePrefixed(cursor: Cursor, outer: Precedence, allow: Allow): Expr {
  const { kind, start } = cursor;
  let node: Expr;
  let misplaced = outer > Precedence.None;
  let what: string;
  if (kind === "lambda") {
    node = parseLambda(cursor);
    what = "Lambda";
  } else {
    cursor.descend();
    cursor.advance();
    if (kind === "yield") {
      node = parseRestOfYield(cursor, start);
      misplaced ||= !(allow & Allow.Yield);
      what = "Yield";
    } else if (kind === "*") {
      const loose = !(allow & Allow.Star);
      const value = parseExpression(cursor, allow & (Allow.StopAtIn | Allow.StopAtFor));
      if (!loose) checkUnpackedOperand(cursor, value, cursor.lastGrouped === value);
      node = {
        kind: "Starred",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        value,
        ctx: "load",
      };
      misplaced ||= !(allow & (Allow.Star | Allow.LooseStar));
      what = "Starred";
    } else if (kind === "await") {
      const value = parseOperators(cursor, Precedence.Await, Allow.Plain);
      node = { kind: "Await", id: cursor.id(), start, end: cursor.previousEnd, value };
      misplaced = outer >= Precedence.Await;
      what = "Await";
    } else {
      const op = kind as UnaryOperator;
      const operand = parseOperators(
        cursor,
        op === "not" ? Precedence.Not : Precedence.Sign,
        allow,
      );
      node = { kind: "UnaryOp", id: cursor.id(), start, end: cursor.previousEnd, op, operand };
      misplaced = outer > (op === "not" ? Precedence.Not : Precedence.Power);
      what = op === "not" ? "Boolean 'not'" : `Unary '${op}'`;
    }
    cursor.ascend();
  }
  if (misplaced) cursor.error(`${what} expression cannot be used here`, node);
  return node;
}

function parseRestOfYield(cursor: Cursor, start: number): Expr {
  if (cursor.eat("from")) {
    const value = parseExpressionList(cursor, Allow.Plain);
    if (isBareTuple(value))
      cursor.error("Unparenthesized tuple expression cannot be used here", value);
    return { kind: "YieldFrom", id: cursor.id(), start, end: cursor.previousEnd, value };
  }
  const value = parseResult(cursor, "yield expressions");
  return { kind: "Yield", id: cursor.id(), start, end: cursor.previousEnd, value };
}

/** What follows `return` or `yield`, if anything does. */
export function parseResult(cursor: Cursor, place: string): Expr | undefined {
  if (!atExpression(cursor)) return undefined;
  const value = parseExpressionList(cursor, Allow.Star);
  requireVersionForUnpacking(cursor, value, 308, place);
  return value;
}

export function requireVersionForUnpacking(
  cursor: Cursor,
  value: Expr,
  version: number,
  place: string,
): void {
  if (value.kind !== "Tuple" || value.parenthesized) return;
  for (const element of value.elements) {
    if (element.kind === "Starred")
      cursor.requireVersion(version, `Cannot use iterable unpacking in ${place}`, element);
  }
}

export function isBareTuple(node: Expr): boolean {
  return node.kind === "Tuple" && !node.parenthesized;
}

/** Only meaningful right after `node` was parsed. */
export function isBareNamed(cursor: Cursor, node: Expr): boolean {
  return node.kind === "Named" && cursor.lastGrouped !== node;
}

function parseLambda(cursor: Cursor): Expr {
  const { start } = cursor;
  cursor.descend();
  cursor.advance();
  const parameters = parseParameters(cursor, "lambda");
  cursor.expect(":");
  const body = parseExpression(cursor, Allow.Plain);
  cursor.ascend();
  return { kind: "Lambda", id: cursor.id(), start, end: cursor.previousEnd, parameters, body };
}
