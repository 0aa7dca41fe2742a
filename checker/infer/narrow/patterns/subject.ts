/** Narrows the places that a match subject is made of. */
import type { CasePattern } from "../../../binding/definition.js";
import type * as ast from "../../../syntax/ast.js";
import { NEVER } from "../../../types/atoms.js";
import type { Type } from "../../../types/model.js";
import { union } from "../../../types/union.js";
import { Site } from "../site.js";
import { filterByEqualTag, type Tag, tagOf } from "../tags.js";
import { matcherOf } from "./cases.js";
import type { Matcher } from "./matcher.js";

/** What is left of `type`, the type of `place`, once the pattern has matched or failed. */
export function narrowByPattern(
  matchCase: CasePattern,
  isPositive: boolean,
  place: string,
  type: Type,
): Type {
  const { subject, node } = matchCase;
  const site = new Site(subject, place);
  return narrowSubject(site, matcherOf(matchCase), subject.node, node.pattern, isPositive, type);
}

function narrowSubject(
  site: Site,
  matcher: Matcher,
  subject: ast.Expr,
  pattern: ast.Pattern,
  isPositive: boolean,
  type: Type,
): Type {
  if (site.isPlace(subject))
    return isPositive ? matcher.matched(pattern, type, true) : matcher.unmatched(pattern, type);
  if (subject.kind === "Tuple" || subject.kind === "List") {
    // If the pattern failed, any element may be at fault.
    const isAligned = isPositive && subject.elements.every(({ kind }) => kind !== "Starred");
    return isAligned ? narrowElements(site, matcher, subject.elements, pattern, type) : type;
  }
  const tag = tagOf(site, subject);
  return tag ? narrowByTag(matcher, tag, pattern, isPositive, type) : type;
}

/** `match x.kind:` compares the tag with the values that the pattern names. */
function narrowByTag(
  matcher: Matcher,
  tag: Tag,
  pattern: ast.Pattern,
  isPositive: boolean,
  type: Type,
): Type {
  const narrow = (from: Type, part: ast.Pattern): Type =>
    narrowByTag(matcher, tag, part, isPositive, from);
  switch (pattern.kind) {
    case "MatchAs":
      return pattern.pattern ? narrow(type, pattern.pattern) : type;
    case "MatchOr": {
      if (!isPositive) return pattern.patterns.reduce(narrow, type);
      const results = pattern.patterns.map((each) => narrow(type, each));
      return results.includes(type) ? type : union(results);
    }
    case "MatchValue":
      return filterByEqualTag(type, tag, matcher.typeOf(pattern.value), isPositive, (value) =>
        isPositive ? matcher.matched(pattern, value) : matcher.unmatched(pattern, value),
      );
    default:
      return type;
  }
}

/** `match a, b:` matches each element against its own subpattern. */
function narrowElements(
  site: Site,
  matcher: Matcher,
  elements: readonly ast.Expr[],
  pattern: ast.Pattern,
  type: Type,
): Type {
  if (pattern.kind === "MatchAs" && pattern.pattern)
    return narrowElements(site, matcher, elements, pattern.pattern, type);
  if (pattern.kind === "MatchOr")
    return union(
      pattern.patterns.map((each) => narrowElements(site, matcher, elements, each, type)),
    );
  if (pattern.kind !== "MatchSequence") return type;
  const { patterns } = pattern;
  const star = patterns.findIndex((each) => each.kind === "MatchStar");
  const spare = elements.length - patterns.length;
  if (star < 0 ? spare !== 0 : spare < -1) return NEVER;
  let narrowed = type;
  for (const [at, subpattern] of patterns.entries()) {
    if (at === star) continue;
    const element = elements[star >= 0 && at > star ? at + spare : at];
    if (matcher.matched(subpattern, site.typeOf(element)) === NEVER) return NEVER;
    narrowed = narrowSubject(site, matcher, element, subpattern, true, narrowed);
  }
  return narrowed;
}
