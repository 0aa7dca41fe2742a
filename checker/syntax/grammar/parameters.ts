import type { TextRange } from "../../text/range.js";
import type { Expr, Parameter, ParameterKind, Parameters, TypeParam, TypeParams } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { Allow, atExpression, parseExpression } from "./expressions.js";
import { LISTS, OpenList } from "./lists.js";

type Owner = "def" | "lambda";

const ORDER_OF_KINDS: readonly ParameterKind[] = [
  "positional-only",
  "positional-or-keyword",
  "variadic",
  "keyword-only",
  "keyword-variadic",
];
const KEYWORD_PARAMETER_EXPECTED = "Expected one or more keyword parameter after `*` separator";

export function parseParameters(cursor: Cursor, owner: Owner): Parameters {
  const { start } = cursor;
  const items: Parameter[] = [];
  let seenDefault = false;
  let seenSlash = false;
  let seenStarSeparator = false;
  let seenVariadic = false;
  let seenKeywordVariadic = false;
  /** A bare `*` that no keyword parameter has followed yet. */
  let danglingStar: TextRange | undefined;
  const errorsBefore = cursor.errors.length;

  if (owner === "def") cursor.expect("(");
  const list = new OpenList(cursor, owner === "def" ? LISTS.parameters : LISTS.lambdaParameters);
  while (list.nextAfterComma()) {
    const itemStart = cursor.start;
    if (seenKeywordVariadic) cursor.error("Parameter cannot follow var-keyword parameter");
    if (cursor.at("name")) {
      const keywordOnly = seenStarSeparator || seenVariadic;
      const parameter = parseParameter(
        cursor,
        owner,
        keywordOnly ? "keyword-only" : "positional-or-keyword",
        itemStart,
      );
      if (parameter.default) seenDefault = true;
      else if (seenDefault && !keywordOnly)
        cursor.error(
          "Parameter without a default cannot follow a parameter with a default",
          parameter,
        );
      items.push(parameter);
      danglingStar = undefined;
    } else if (cursor.eat("**")) {
      const parameter = parseParameter(cursor, owner, "keyword-variadic", itemStart);
      if (seenKeywordVariadic) cursor.error("Only one '**' parameter allowed", parameter);
      else items.push(parameter);
      if (danglingStar) cursor.error(KEYWORD_PARAMETER_EXPECTED, parameter);
      seenKeywordVariadic = true;
      danglingStar = undefined;
    } else if (cursor.eat("*")) {
      if (cursor.at("name")) {
        const parameter = parseParameter(cursor, owner, "variadic", itemStart);
        if (seenStarSeparator || seenVariadic)
          cursor.error("Only one '*' parameter allowed", parameter);
        else items.push(parameter);
        seenVariadic = true;
        danglingStar = undefined;
      } else {
        danglingStar = cursor.rangeFrom(itemStart);
        if (seenStarSeparator) cursor.error("Only one '*' separator allowed", danglingStar);
        if (seenVariadic)
          cursor.error(
            "Keyword-only parameter separator not allowed after '*' parameter",
            danglingStar,
          );
        seenStarSeparator = true;
      }
    } else {
      if (items.length === 0)
        cursor.error("Position-only parameter separator not allowed as first parameter");
      if (seenSlash) cursor.error("Only one '/' separator allowed");
      if (seenStarSeparator || seenVariadic)
        cursor.error("'/' parameter must appear before '*' parameter");
      if (!seenSlash) {
        markPositionalOnly(items);
        cursor.requireVersion(308, "Cannot use positional-only parameter separator", cursor);
      }
      cursor.advance();
      seenSlash = true;
      danglingStar = undefined;
    }
  }
  if (danglingStar) cursor.error(KEYWORD_PARAMETER_EXPECTED, danglingStar);
  if (owner === "def") cursor.expect(")");
  if (cursor.errors.length > errorsBefore) {
    items.sort(
      (first, second) =>
        ORDER_OF_KINDS.indexOf(first.parameterKind) - ORDER_OF_KINDS.indexOf(second.parameterKind),
    );
  }
  const end = cursor.previousEnd;
  return { kind: "Parameters", id: cursor.id(), start: Math.min(start, end), end, items };
}

function markPositionalOnly(items: { parameterKind: ParameterKind }[]): void {
  for (const item of items)
    if (item.parameterKind === "positional-or-keyword") item.parameterKind = "positional-only";
}

function parseIfPresent(
  cursor: Cursor,
  allow: Allow,
  missing = "Expected an expression",
): Expr | undefined {
  if (atExpression(cursor)) return parseExpression(cursor, allow);
  cursor.error(missing);
  return undefined;
}

function parseParameter(
  cursor: Cursor,
  owner: Owner,
  parameterKind: ParameterKind,
  start: number,
): Parameter {
  const name = cursor.identifier();
  const variadic = parameterKind === "variadic";
  let annotation: Expr | undefined;
  let defaultValue: Expr | undefined;
  if (owner === "def" && cursor.eat(":")) {
    annotation = parseIfPresent(cursor, variadic ? Allow.Star : Allow.Plain);
    if (variadic && annotation?.kind === "Starred")
      cursor.requireVersion(311, "Cannot use star annotation", annotation);
  }
  if (cursor.at("=")) {
    if (variadic || parameterKind === "keyword-variadic")
      cursor.error("Parameter with `*` or `**` cannot have default value");
    else {
      cursor.advance();
      defaultValue = parseIfPresent(cursor, Allow.Plain);
    }
  }
  return {
    kind: "Parameter",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    parameterKind,
    name,
    annotation,
    default: defaultValue,
  };
}

export function parseTypeParams(cursor: Cursor): TypeParams | undefined {
  const { start } = cursor;
  if (!cursor.eat("[")) return undefined;
  const items: TypeParam[] = [];
  const list = new OpenList(cursor, LISTS.typeParams);
  while (list.nextAfterComma()) items.push(parseTypeParam(cursor));
  if (items.length === 0) cursor.error("Type parameter list cannot be empty");
  cursor.expect("]");
  return { kind: "TypeParams", id: cursor.id(), start, end: cursor.previousEnd, items };
}

function parseTypeParam(cursor: Cursor): TypeParam {
  const { start } = cursor;
  const paramKind = cursor.eat("*") ? "TypeVarTuple" : cursor.eat("**") ? "ParamSpec" : "TypeVar";
  const name = cursor.identifier();
  const bound =
    paramKind === "TypeVar" && cursor.eat(":") ? parseIfPresent(cursor, Allow.Plain) : undefined;
  const equals = cursor.start;
  const defaultValue = cursor.eat("=")
    ? parseIfPresent(cursor, paramKind === "TypeVarTuple" ? Allow.Star : Allow.Plain)
    : undefined;
  if (defaultValue)
    cursor.requireVersion(
      313,
      "Cannot set default type for a type parameter",
      cursor.rangeFrom(equals),
    );
  return {
    kind: "TypeParam",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    paramKind,
    name,
    bound,
    default: defaultValue,
  };
}
