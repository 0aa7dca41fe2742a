import type { Expr, Identifier, Match, MatchAs, Pattern } from "../ast.js";
import type { SemanticContext } from "./scopes.js";

export function checkMatch(context: SemanticContext, { cases }: Match): void {
  for (const { pattern, guard } of cases) {
    checkPattern(context, pattern, new Set());
    const catchAll =
      guard || pattern === cases.at(-1)?.pattern ? undefined : irrefutablePart(pattern);
    if (!catchAll) continue;
    const what = catchAll.name ? `name capture \`${catchAll.name.text}\`` : "wildcard";
    context.error(`${what} makes remaining patterns unreachable`, catchAll);
  }
}

function irrefutablePart(pattern: Pattern): MatchAs | undefined {
  if (pattern.kind === "MatchAs")
    return pattern.pattern ? irrefutablePart(pattern.pattern) : pattern;
  return pattern.kind === "MatchOr"
    ? pattern.patterns.map(irrefutablePart).find(Boolean)
    : undefined;
}

function capture(context: SemanticContext, name: Identifier | undefined, names: Set<string>): void {
  if (!name) return;
  if (names.has(name.text))
    context.error(`multiple assignments to name \`${name.text}\` in pattern`, name);
  names.add(name.text);
}

/** Adds the pattern's captures to `names`. */
function checkPattern(context: SemanticContext, pattern: Pattern, names: Set<string>): void {
  switch (pattern.kind) {
    case "MatchAs":
      if (pattern.pattern) checkPattern(context, pattern.pattern, names);
      return capture(context, pattern.name, names);
    case "MatchStar":
      return capture(context, pattern.name, names);
    case "MatchSequence":
      for (const star of pattern.patterns.filter((item) => item.kind === "MatchStar").slice(1)) {
        context.error("multiple starred names in sequence pattern", star);
      }
      for (const item of pattern.patterns) checkPattern(context, item, names);
      return;
    case "MatchMapping":
      for (const item of pattern.patterns) checkPattern(context, item, names);
      capture(context, pattern.rest, names);
      for (const key of repeats(pattern.keys, (key) => literalIdentity(context, key))) {
        context.error(
          `mapping pattern checks duplicate key \`${context.source.slice(key).replace(/\r?\n/g, "\\n")}\``,
          key,
        );
      }
      return;
    case "MatchClass":
      for (const item of pattern.patterns) checkPattern(context, item, names);
      for (const keyword of pattern.keywords) checkPattern(context, keyword.pattern, names);
      for (const { attr } of repeats(pattern.keywords, (keyword) => keyword.attr.text)) {
        context.error(`attribute name \`${attr.text}\` repeated in class pattern`, attr);
      }
      return;
    case "MatchOr": {
      let first: Set<string> | undefined;
      for (const alternative of pattern.patterns) {
        const own = new Set<string>();
        checkPattern(context, alternative, own);
        const expected = (first ??= own);
        if (own.size !== expected.size || [...own].some((name) => !expected.has(name))) {
          context.error("alternative patterns bind different names", pattern);
          break;
        }
      }
      for (const text of first ?? [])
        capture(context, { start: pattern.start, end: pattern.end, text }, names);
    }
  }
}

function literalIdentity(context: SemanticContext, key: Expr): string | undefined {
  switch (key.kind) {
    case "StringLiteral":
    case "BytesLiteral":
      return `${key.kind} ${key.value}`;
    case "IntLiteral":
    case "FloatLiteral":
      return String(key.value);
    case "BooleanLiteral":
      return String(Number(key.value));
    case "Attribute":
    case "Name":
      return undefined;
    default:
      return context.source.slice(key).replace(/\s/g, "");
  }
}

/** The items whose identity an earlier item has. Those without one never repeat. */
export function repeats<Item>(
  items: readonly Item[],
  identify: (item: Item) => string | undefined,
): Item[] {
  if (items.length < 2) return [];
  const seen = new Set<string>();
  return items.filter((item) => {
    const identity = identify(item);
    return identity ? seen.size === seen.add(identity).size : false;
  });
}
