/** Narrows the places that a match subject is made of. */
import type { CasePattern } from "../../../binding/definition.js";
import type * as ast from "../../../syntax/ast.js";
import { NEVER } from "../../../types/atoms.js";
import type { Type } from "../../../types/model.js";
import { union } from "../../../types/union.js";
import { Site } from "../site.js";
import { excludeOtherTags, filterByLiteralTag, tagOf } from "../tags.js";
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
  const narrow = (value: Type): Type =>
    isPositive ? matcher.matched(pattern, value, true) : matcher.unmatched(pattern, value);
  if (site.isPlace(subject)) return narrow(type);
  if (subject.kind === "Tuple" || subject.kind === "List") {
    // If the pattern failed, any element may be at fault.
    const isAligned = isPositive && subject.elements.every(({ kind }) => kind !== "Starred");
    return isAligned ? narrowElements(site, matcher, subject.elements, pattern, type) : type;
  }
  const tag = tagOf(site, subject);
  if (!tag) return type;
  const candidates =
    pattern.kind === "MatchValue"
      ? excludeOtherTags(type, tag, matcher.typeOf(pattern.value), isPositive)
      : type;
  return filterByLiteralTag(candidates, tag, narrow);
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
