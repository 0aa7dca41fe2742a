import type { Expr, Identifier, Pattern, PatternKeyword } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { missingName, nameOf, parseConstant } from "./expressions.js";
import { type ListKind, LISTS, OpenList } from "./lists.js";
import { parseStrings } from "./strings.js";

const MISPLACED_STAR = "Star pattern cannot be used here";

/** What follows `case`. */
export function parseCasePattern(cursor: Cursor): Pattern {
  const { start } = cursor;
  const first = parsePattern(cursor, true);
  if (cursor.at(",")) {
    const patterns = parseRestOfSequence(cursor, first, LISTS.barePatterns);
    return { kind: "MatchSequence", id: cursor.id(), start, end: cursor.previousEnd, patterns };
  }
  if (first.kind === "MatchStar") cursor.error(MISPLACED_STAR, first);
  return first;
}

function parsePattern(cursor: Cursor, allowStar: boolean): Pattern {
  const { start } = cursor;
  let pattern = parseClosedPattern(cursor, allowStar);
  if (cursor.at("|")) {
    if (pattern.kind === "MatchStar") cursor.error(MISPLACED_STAR, pattern);
    const patterns = [pattern];
    while (cursor.eat("|")) patterns.push(parseClosedPattern(cursor, false));
    pattern = { kind: "MatchOr", id: cursor.id(), start, end: cursor.previousEnd, patterns };
  }
  if (!cursor.eat("as")) return pattern;
  if (pattern.kind === "MatchStar") cursor.error(MISPLACED_STAR, pattern);
  const name = parseCaptureName(cursor);
  return { kind: "MatchAs", id: cursor.id(), start, end: cursor.previousEnd, pattern, name };
}

function parseCaptureName(cursor: Cursor): Identifier {
  const name = cursor.identifier();
  if (name.text === "_") cursor.error("cannot use '_' as a target", name);
  return name;
}

function unlessWildcard(name: Identifier): Identifier | undefined {
  return name.text === "_" ? undefined : name;
}

function parseClosedPattern(cursor: Cursor, allowStar: boolean): Pattern {
  const { start } = cursor;
  let pattern: Pattern;
  if (cursor.eat("*")) {
    const name = unlessWildcard(cursor.identifier());
    pattern = { kind: "MatchStar", id: cursor.id(), start, end: cursor.previousEnd, name };
    if (!allowStar) cursor.error(MISPLACED_STAR, pattern);
  } else if (cursor.at("{")) pattern = parseMapping(cursor);
  else if (cursor.at("(") || cursor.at("[")) pattern = parseSequenceOrGroup(cursor);
  else pattern = parseSimplePattern(cursor);
  if (cursor.at("(")) pattern = parseRestOfClass(cursor, pattern, start);
  return cursor.at("+") || cursor.at("-") ? parseRestOfComplex(cursor, pattern, start) : pattern;
}

function valuePattern(cursor: Cursor, value: Expr): Pattern {
  return { kind: "MatchValue", id: cursor.id(), start: value.start, end: value.end, value };
}

function atNumber(cursor: Cursor): boolean {
  return cursor.at("int") || cursor.at("float") || cursor.at("complex");
}

function parseSimplePattern(cursor: Cursor): Pattern {
  const { kind, start, end } = cursor;
  if (kind === "None" || kind === "True" || kind === "False") {
    cursor.advance();
    return {
      kind: "MatchSingleton",
      id: cursor.id(),
      start,
      end,
      value: kind === "None" ? null : kind === "True",
    };
  }
  if (kind === "string") return valuePattern(cursor, parseStrings(cursor));
  if ((kind === "-" || kind === "+") && ["int", "float", "complex"].includes(cursor.peek())) {
    cursor.advance();
    const operand = parseConstant(cursor) ?? missingName(cursor);
    const value: Expr = {
      kind: "UnaryOp",
      id: cursor.id(),
      start,
      end: operand.end,
      op: kind,
      operand,
    };
    if (kind === "+") cursor.error("Unary '+' is not allowed as a literal pattern", value);
    return valuePattern(cursor, value);
  }
  if (kind === "name" || cursor.atKeyword()) {
    const name = cursor.identifier();
    if (!cursor.at("."))
      return {
        kind: "MatchAs",
        id: cursor.id(),
        start,
        end,
        pattern: undefined,
        name: unlessWildcard(name),
      };
    let value: Expr = nameOf(cursor, name);
    while (cursor.eat(".")) {
      const attr = cursor.identifier();
      value = {
        kind: "Attribute",
        id: cursor.id(),
        start,
        end: cursor.previousEnd,
        value,
        attr,
        ctx: "load",
      };
    }
    return valuePattern(cursor, value);
  }
  const number = atNumber(cursor) ? parseConstant(cursor) : undefined;
  if (!number) cursor.error("Expected a pattern");
  return valuePattern(cursor, number ?? missingName(cursor));
}

/** For a pattern that turns out to stand where a value is needed. */
function asExpression(cursor: Cursor, pattern: Pattern): Expr {
  const { start, end } = pattern;
  if (pattern.kind === "MatchValue") return pattern.value;
  if (pattern.kind === "MatchSingleton") {
    if (pattern.value === null) return { kind: "NoneLiteral", id: cursor.id(), start, end };
    return { kind: "BooleanLiteral", id: cursor.id(), start, end, value: pattern.value };
  }
  const isName = pattern.kind === "MatchAs" && !pattern.pattern;
  return nameOf(cursor, { start, end, text: isName ? (pattern.name?.text ?? "_") : "" });
}

function parseRestOfComplex(cursor: Cursor, real: Pattern, start: number): Pattern {
  const left = asExpression(cursor, real);
  const unsigned = left.kind === "UnaryOp" ? left.operand : left;
  if (unsigned.kind !== "IntLiteral" && unsigned.kind !== "FloatLiteral")
    cursor.error("Expected a real number in complex literal pattern", real);
  const op = cursor.at("+") ? "+" : "-";
  cursor.descend();
  cursor.advance();
  const right = asExpression(cursor, parseClosedPattern(cursor, false));
  cursor.ascend();
  if (right.kind !== "ComplexLiteral")
    cursor.error("Expected an imaginary number in complex literal pattern", right);
  return valuePattern(cursor, {
    kind: "BinOp",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    left,
    op,
    right,
  });
}

function parseRestOfSequence(cursor: Cursor, first: Pattern, kind: ListKind): Pattern[] {
  if (!kind.ends.has(cursor.kind)) cursor.expect(",");
  const patterns = [first];
  for (const list = new OpenList(cursor, kind); list.nextAfterComma();)
    patterns.push(parsePattern(cursor, true));
  return patterns;
}

function parseSequenceOrGroup(cursor: Cursor): Pattern {
  const { start } = cursor;
  const close = cursor.at("(") ? ")" : "]";
  let patterns: Pattern[] = [];
  cursor.descend();
  cursor.advance();
  if (cursor.at("newline") || cursor.at(":")) cursor.error(`Missing '${close}'`);
  if (!cursor.at(close)) {
    const first = parsePattern(cursor, true);
    if (close === ")" && !cursor.at(",")) {
      cursor.expect(close);
      cursor.ascend();
      return first;
    }
    patterns = parseRestOfSequence(
      cursor,
      first,
      close === ")" ? LISTS.tuplePatterns : LISTS.listPatterns,
    );
  }
  cursor.expect(close);
  cursor.ascend();
  return { kind: "MatchSequence", id: cursor.id(), start, end: cursor.previousEnd, patterns };
}

function parseMapping(cursor: Cursor): Pattern {
  const { start } = cursor;
  const keys: Expr[] = [];
  const patterns: Pattern[] = [];
  let rest: Identifier | undefined;
  cursor.descend();
  cursor.advance();
  for (const list = new OpenList(cursor, LISTS.mappingPatterns); list.nextAfterComma();) {
    const itemStart = cursor.start;
    if (cursor.eat("**")) {
      const name = parseCaptureName(cursor);
      if (rest)
        cursor.error("Only one double star pattern is allowed", cursor.rangeFrom(itemStart));
      rest = name;
      continue;
    }
    const key = parseClosedPattern(cursor, false);
    if (key.kind !== "MatchValue" && key.kind !== "MatchSingleton")
      cursor.error("Invalid mapping pattern key", key);
    keys.push(asExpression(cursor, key));
    cursor.expect(":");
    patterns.push(parsePattern(cursor, false));
    if (rest)
      cursor.error("Pattern cannot follow a double star pattern", cursor.rangeFrom(itemStart));
  }
  cursor.expect("}");
  cursor.ascend();
  return {
    kind: "MatchMapping",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    keys,
    patterns,
    rest,
  };
}

function parseRestOfClass(cursor: Cursor, head: Pattern, start: number): Pattern {
  const cls = asExpression(cursor, head);
  if (cls.kind !== "Attribute" && !(cls.kind === "Name" && cls.name))
    cursor.error("Invalid value for a class pattern", head);
  const patterns: Pattern[] = [];
  const keywords: PatternKeyword[] = [];
  cursor.descend();
  cursor.advance();
  for (const list = new OpenList(cursor, LISTS.classPatterns); list.nextAfterComma();) {
    const itemStart = cursor.start;
    const first = parsePattern(cursor, false);
    if (cursor.eat("=")) {
      const isName = first.kind === "MatchAs" && !first.pattern;
      if (!isName) cursor.error("Expected an identifier for the keyword pattern", first);
      const attr = {
        start: first.start,
        end: first.end,
        text: isName ? (first.name?.text ?? "_") : "",
      };
      const pattern = parsePattern(cursor, false);
      keywords.push({
        kind: "PatternKeyword",
        id: cursor.id(),
        start: itemStart,
        end: cursor.previousEnd,
        attr,
        pattern,
      });
    } else {
      if (keywords.length > 0)
        cursor.error(
          "Positional patterns cannot follow keyword patterns",
          cursor.rangeFrom(itemStart),
        );
      patterns.push(first);
    }
  }
  cursor.expect(")");
  cursor.ascend();
  return {
    kind: "MatchClass",
    id: cursor.id(),
    start,
    end: cursor.previousEnd,
    cls,
    patterns,
    keywords,
  };
}
