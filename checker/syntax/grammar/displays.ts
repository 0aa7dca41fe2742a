import type { Comprehension, DictItem, Expr } from "../ast.js";
import type { Cursor } from "./cursor.js";
import {
  Allow,
  isBareNamed,
  MISPLACED_STAR,
  parseDisjunction,
  parseExpression,
  parseExpressionList,
  parseNamedExpression,
  parseUnpackedOperand,
} from "./expressions.js";
import { ENDS_SEQUENCE, LISTS, OpenList } from "./lists.js";
import { asAssignmentTarget } from "./targets.js";

export function atComprehension(cursor: Cursor): boolean {
  return cursor.at("for") || cursor.at("async");
}

function open(cursor: Cursor, missingEnd: string): void {
  cursor.descend();
  cursor.advance();
  if (cursor.at("newline") || cursor.at("end of file"))
    cursor.error(`missing closing ${missingEnd}`);
}

function expectCommaUnlessEnd(cursor: Cursor): void {
  if (!ENDS_SEQUENCE.has(cursor.kind)) cursor.expect(",");
}

export function parseRestOfTuple(
  cursor: Cursor,
  first: Expr,
  start: number,
  parenthesized: boolean,
  parseElement: (cursor: Cursor, allow: Allow) => Expr,
  allow: Allow,
): Expr {
  expectCommaUnlessEnd(cursor);
  const elements = [first];
  const list = new OpenList(cursor, parenthesized ? LISTS.tuple : LISTS.bareTuple);
  while (list.nextAfterComma()) elements.push(parseElement(cursor, allow));
  if (parenthesized) cursor.expect(")");
  return {
    kind: "Tuple",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    elements,
    ctx: "load",
    parenthesized,
  };
}

export function parseParentheses(cursor: Cursor): Expr {
  const { start } = cursor;
  let node: Expr;
  open(cursor, "parenthesis `)`");
  if (cursor.eat(")")) {
    node = {
      kind: "Tuple",
      id: cursor.id(),
      start,
      end: cursor.previousEnd,
      elements: [],
      ctx: "load",
      parenthesized: true,
    };
  } else {
    node = parseNamedExpression(cursor, Allow.YieldOrStar | Allow.StopAtFor);
    if (cursor.at(","))
      node = parseRestOfTuple(cursor, node, start, true, parseNamedExpression, Allow.Star);
    else if (atComprehension(cursor)) node = parseRestOfGenerator(cursor, node, start, true);
    else {
      if (node.kind === "Starred") cursor.error(MISPLACED_STAR, node);
      cursor.expect(")");
      cursor.lastGrouped = node;
    }
  }
  cursor.ascend();
  return node;
}

export function parseRestOfGenerator(
  cursor: Cursor,
  element: Expr,
  start: number,
  parenthesized: boolean,
): Expr {
  const generators = parseGenerators(cursor, element, "generator expression");
  if (parenthesized) cursor.expect(")");
  return {
    kind: "GeneratorExp",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    element,
    generators,
    parenthesized,
  };
}

function parseGenerators(
  cursor: Cursor,
  element: Expr | undefined,
  construct: string,
): Comprehension[] {
  if (element?.kind === "Starred")
    cursor.requireVersion(315, `Cannot use iterable unpacking in a ${construct}`, element);
  const generators: Comprehension[] = [];
  while (atComprehension(cursor)) {
    const { start } = cursor;
    const isAsync = cursor.eat("async");
    cursor.expect("for");
    const target = asAssignmentTarget(
      cursor,
      parseExpressionList(cursor, Allow.LooseStar | Allow.StopAtIn),
    );
    cursor.expect("in");
    const iter = parseDisjunction(cursor, Allow.Plain);
    const ifs: Expr[] = [];
    while (cursor.eat("if")) ifs.push(parseDisjunction(cursor, Allow.Plain));
    generators.push({
      kind: "Comprehension",
      id: cursor.id(),
      start,
      end: cursor.previousEnd,
      target,
      iter,
      ifs,
      isAsync,
    });
  }
  return generators;
}

export function parseBrackets(cursor: Cursor): Expr {
  const { start } = cursor;
  const elements: Expr[] = [];
  open(cursor, "bracket `]`");
  if (!cursor.at("]")) {
    const element = parseNamedExpression(cursor, Allow.Star | Allow.StopAtFor);
    if (atComprehension(cursor)) {
      const generators = parseGenerators(cursor, element, "list comprehension");
      cursor.expect("]");
      cursor.ascend();
      return {
        kind: "ListComp",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        element,
        generators,
      };
    }
    elements.push(element);
    expectCommaUnlessEnd(cursor);
    const list = new OpenList(cursor, LISTS.list);
    while (list.nextAfterComma()) elements.push(parseNamedExpression(cursor, Allow.Star));
  }
  cursor.expect("]");
  cursor.ascend();
  return { kind: "List", id: cursor.id(), start, end: cursor.previousEnd, elements, ctx: "load" };
}

export function parseBraces(cursor: Cursor): Expr {
  const { start } = cursor;
  let node: Expr;
  open(cursor, "brace `}`");
  if (cursor.eat("}"))
    node = { kind: "Dict", id: cursor.id(), start, end: cursor.previousEnd, items: [] };
  else if (cursor.at("**")) {
    const starsStart = cursor.start;
    const item = parseDictItem(cursor);
    if (atComprehension(cursor))
      cursor.requireVersion(
        315,
        "Cannot use dictionary unpacking in a dict comprehension",
        cursor.rangeFrom(starsStart),
      );
    node = parseRestOfDict(cursor, item, start);
  } else {
    const first = parseNamedExpression(cursor, Allow.Star | Allow.StopAtFor);
    if (cursor.at(":")) {
      if (first.kind === "Starred" && cursor.lastGrouped !== first)
        cursor.error(MISPLACED_STAR, first);
      if (isBareNamed(cursor, first))
        cursor.error("Unparenthesized named expression cannot be used here", first);
      cursor.advance();
      node = parseRestOfDict(
        cursor,
        { key: first, value: parseExpression(cursor, Allow.StopAtFor) },
        start,
      );
    } else node = parseRestOfSet(cursor, first, start);
  }
  cursor.ascend();
  return node;
}

function parseDictItem(cursor: Cursor): DictItem {
  if (cursor.eat("**")) return { key: undefined, value: parseUnpackedOperand(cursor) };
  const key = parseExpression(cursor, Allow.Plain);
  cursor.expect(":");
  return { key, value: parseExpression(cursor, Allow.Plain) };
}

function parseRestOfDict(cursor: Cursor, first: DictItem, start: number): Expr {
  if (atComprehension(cursor)) {
    const generators = parseGenerators(cursor, undefined, "dict comprehension");
    cursor.expect("}");
    return {
      kind: "DictComp",
      id: cursor.id(),
      start,
      end: cursor.previousEnd,
      key: first.key,
      value: first.value,
      generators,
    };
  }
  expectCommaUnlessEnd(cursor);
  const items = [first];
  const list = new OpenList(cursor, LISTS.braces);
  while (list.nextAfterComma()) items.push(parseDictItem(cursor));
  cursor.expect("}");
  return { kind: "Dict", id: cursor.id(), start, end: cursor.previousEnd, items };
}

function parseRestOfSet(cursor: Cursor, first: Expr, start: number): Expr {
  if (atComprehension(cursor)) {
    checkSetElement(cursor, first, "as an element in a set comprehension");
    const generators = parseGenerators(cursor, first, "set comprehension");
    cursor.expect("}");
    return {
      kind: "SetComp",
      id: cursor.id(),
      start,
      end: cursor.previousEnd,
      element: first,
      generators,
    };
  }
  const elements = [checkSetElement(cursor, first, "as an element in a set literal")];
  expectCommaUnlessEnd(cursor);
  const list = new OpenList(cursor, LISTS.braces);
  while (list.nextAfterComma()) {
    elements.push(
      checkSetElement(
        cursor,
        parseNamedExpression(cursor, Allow.Star),
        "as an element in a set literal",
      ),
    );
  }
  cursor.expect("}");
  return { kind: "Set", id: cursor.id(), start, end: cursor.previousEnd, elements };
}

function checkSetElement(cursor: Cursor, element: Expr, place: string): Expr {
  if (isBareNamed(cursor, element))
    cursor.requireVersion(
      309,
      `Cannot use unparenthesized assignment expression ${place}`,
      element,
    );
  return element;
}
