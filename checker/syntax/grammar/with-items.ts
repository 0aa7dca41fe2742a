import type { WithItem } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { Allow, atExpression, parseExpression, parseNamedExpression } from "./expressions.js";
import { LISTS, OpenList } from "./lists.js";
import { asAssignmentTarget } from "./targets.js";

export function parseWithItems(cursor: Cursor): WithItem[] {
  if (!atExpression(cursor)) {
    cursor.error("Expected the start of an expression after `with` keyword");
    return [];
  }
  const items = cursor.at("(") ? parseParenthesizedItems(cursor) : undefined;
  if (items) return items;
  const bare: WithItem[] = [];
  for (const list = new OpenList(cursor, LISTS.withItems); list.nextAfterComma();)
    bare.push(parseItem(cursor, false));
  return bare;
}

/** Gives nothing, and rewinds, if the parenthesis belongs to the first item's expression. */
function parseParenthesizedItems(cursor: Cursor): WithItem[] | undefined {
  const rewind = cursor.checkpoint();
  const parenthesis = cursor.tokenRange();
  cursor.advance();
  const items: WithItem[] = [];
  const needParentheses: WithItem[] = [];
  for (const list = new OpenList(cursor, LISTS.parenthesizedWithItems); list.nextAfterComma();) {
    const item = parseItem(cursor, true);
    items.push(item);
    const isLoose = ["Named", "Starred", "Yield", "YieldFrom"].includes(item.context.kind);
    if (isLoose && item.context.start === item.start) needParentheses.push(item);
  }
  const hasTarget = items.some((item) => item.target);
  const endsHeader = cursor.at(")") && cursor.peek() === ":";
  if (!hasTarget && (!endsHeader || items.length === 0 || needParentheses.length > 0)) {
    rewind();
    return undefined;
  }
  for (const { context } of needParentheses) {
    const what =
      context.kind === "Named"
        ? "Unparenthesized named"
        : context.kind === "Starred"
          ? "Starred"
          : "Yield";
    cursor.error(`${what} expression cannot be used here`, context);
  }
  if (hasTarget || items.length > 1)
    cursor.requireVersion(309, "Cannot use parentheses within a `with` statement", parenthesis);
  cursor.expect(")");
  return items;
}

function parseItem(cursor: Cursor, speculative: boolean): WithItem {
  const { start } = cursor;
  const context = speculative
    ? parseNamedExpression(cursor, Allow.YieldOrStar)
    : parseExpression(cursor, Allow.Plain);
  const target = cursor.eat("as")
    ? asAssignmentTarget(cursor, parseExpression(cursor, Allow.LooseStar))
    : undefined;
  return {
    kind: "WithItem",
    id: cursor.id(),
    start,
    end: Math.max(start, cursor.previousEnd),
    context,
    target,
  };
}
