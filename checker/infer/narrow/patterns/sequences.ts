import { elementsAtLength, iterate, splitShape } from "../../../calls/operations/index.js";
import { isSubtypeOf } from "../../../relations/index.js";
import type * as ast from "../../../syntax/ast.js";
import { NEVER } from "../../../types/atoms.js";
import { intersection, negate } from "../../../types/intersection.js";
import { knownInstance, objectType } from "../../../types/known-classes.js";
import { intLiteral } from "../../../types/literals.js";
import type { TupleShape, Type } from "../../../types/model.js";
import { semantics } from "../../../types/semantics.js";
import {
  exactTupleOf,
  fixedTuple,
  homogeneousShape,
  minimumLengthOf,
  tupleOf,
  variableElementOf,
} from "../../../types/tuples.js";
import { union } from "../../../types/union.js";
import { type Overload, protocolOfMethods } from "../method-protocol.js";
import { exclude, expandedMembersOf, mapParts, narrowMembers, partsOf, restrict } from "../sets.js";
import type { Matcher } from "./matcher.js";

/** A tuple that fails a pattern becomes one tuple for each element that may be at fault, up to this many. */
const MAX_FAILING_ELEMENTS = 64;

/** Strings and bytes are sequences that sequence patterns do not match. */
function matchableSequence(): Type {
  return intersection(
    [knownInstance("Sequence", [objectType()])],
    [knownInstance("str"), knownInstance("bytes"), knownInstance("bytearray")],
  );
}

function starIndexOf({ patterns }: ast.MatchSequence): number {
  return patterns.findIndex((each) => each.kind === "MatchStar");
}

function tupleShapeIn(member: Type): TupleShape | undefined {
  return partsOf(member).map(semantics.tupleShapeOf).find(Boolean);
}

function shapeOf(sequence: Type): TupleShape {
  const elementOf = (part: Type): Type => {
    const { element, report } = iterate(part);
    return report ? objectType() : element;
  };
  return tupleShapeIn(sequence) ?? homogeneousShape(intersection(partsOf(sequence).map(elementOf)));
}

/** The shape, given that it has enough elements for these leading and trailing subpatterns. */
function withMinimumLength(shape: TupleShape, before: number, after: number): TupleShape {
  const variable = variableElementOf(shape);
  const missing = before + after - minimumLengthOf(shape);
  if (!variable || missing <= 0) return shape;
  const leading = Math.min(missing, Math.max(0, before - shape.prefix.length));
  return {
    prefix: [...shape.prefix, ...new Array<Type>(leading).fill(variable)],
    variable,
    suffix: [...new Array<Type>(missing - leading).fill(variable), ...shape.suffix],
  };
}

/** What each subpattern is matched against, with a list for the star. Undefined if the length is wrong. */
function valuesFor(pattern: ast.MatchSequence, shape: TupleShape): readonly Type[] | undefined {
  const star = starIndexOf(pattern);
  if (star < 0) return elementsAtLength(shape, pattern.patterns.length);
  const after = pattern.patterns.length - star - 1;
  const split = splitShape(withMinimumLength(shape, star, after), star, after);
  return split && [...split.prefix, knownInstance("list", [union(split.middle)]), ...split.suffix];
}

/** The elements of a fixed-length tuple, with those under the pattern's subpatterns replaced. */
function withValues(
  pattern: ast.MatchSequence,
  shape: TupleShape,
  values: readonly Type[],
): Type[] {
  const star = starIndexOf(pattern);
  if (star < 0) return [...values];
  const after = values.slice(star + 1);
  const middle = shape.prefix.slice(star, shape.prefix.length - after.length);
  return [...values.slice(0, star), ...middle, ...after];
}

/** The pattern's length, and these types for its elements, as overloads of `__len__` and `__getitem__`. */
function protocolOfPattern(pattern: ast.MatchSequence, elements: readonly Type[]): Type {
  const { patterns } = pattern;
  const star = starIndexOf(pattern);
  const items: Overload[] = [];
  for (const [at, element] of elements.entries()) {
    if (at === star) continue;
    const index = star >= 0 && at > star ? at - patterns.length : at;
    items.push({ takes: [intLiteral(index)], returns: element });
  }
  if (star >= 0) {
    if (items.length === 0) return objectType();
    const others = { takes: [knownInstance("int")], returns: objectType() };
    return protocolOfMethods({ __getitem__: [...items, others] });
  }
  const __len__ = [{ takes: [], returns: intLiteral(patterns.length) }];
  return protocolOfMethods(items.length === 0 ? { __len__ } : { __getitem__: items, __len__ });
}

export function matchSequence(
  matcher: Matcher,
  pattern: ast.MatchSequence,
  subject: Type,
  observed: boolean,
): Type {
  const matchMember = (member: Type): Type => {
    const sequence = tupleShapeIn(member) ? member : restrict(member, matchableSequence());
    if (sequence === NEVER) return NEVER;
    const shape = shapeOf(sequence);
    const values = valuesFor(pattern, shape);
    const matched = values?.map((value, at) => matcher.matched(pattern.patterns[at], value));
    if (!values || !matched || matched.includes(NEVER)) return NEVER;
    const isExactTuple = partsOf(sequence).some(exactTupleOf);
    if (isExactTuple && (!shape.variable || starIndexOf(pattern) < 0)) {
      const refined = fixedTuple(withValues(pattern, shape, matched));
      return mapParts(sequence, (part) => (exactTupleOf(part) ? refined : part));
    }
    const isNews =
      !isExactTuple ||
      minimumLengthOf(shape) < values.length - 1 ||
      matched.some((each, at) => each !== values[at]);
    return observed && isNews ? restrict(sequence, protocolOfPattern(pattern, matched)) : sequence;
  };
  return narrowMembers(subject, (member) => matcher.attempt(() => matchMember(member)));
}

/** A failure says nothing lasting about a mutable sequence, except that it was no sequence at all. */
export function unmatchedBySequence(
  matcher: Matcher,
  pattern: ast.MatchSequence,
  member: Type,
): Type {
  const expanded = expandedMembersOf(member);
  if (expanded?.every((each) => matcher.alwaysMatches(pattern, each))) return NEVER;
  const shape = tupleShapeIn(member);
  if (!shape) {
    if (pattern.patterns.length !== 1 || starIndexOf(pattern) < 0) return member;
    const sequence = matchableSequence();
    return isSubtypeOf(member, sequence) ? NEVER : exclude(member, sequence);
  }
  if (shape.variable) return exclude(member, tuplesMatchedBy(matcher, pattern));
  const values = valuesFor(pattern, shape);
  if (!values) return member;
  const failing = values.map((value, at) => matcher.unmatched(pattern.patterns[at], value));
  const rest = unmatchedElements(pattern, shape, values, failing);
  if (rest === undefined || rest === NEVER) return rest ?? member;
  return mapParts(member, (part) => (exactTupleOf(part) ? rest : part));
}

function unmatchedElements(
  pattern: ast.MatchSequence,
  shape: TupleShape,
  values: readonly Type[],
  failing: readonly Type[],
): Type | undefined {
  const faults = [...failing.keys()].filter((at) => failing[at] !== NEVER);
  if (faults.length > MAX_FAILING_ELEMENTS || faults.some((at) => failing[at] === values[at]))
    return undefined;
  return union(
    faults.map((at) => fixedTuple(withValues(pattern, shape, values.with(at, failing[at])))),
  );
}

/** The tuples that the pattern is sure to match. */
function tuplesMatchedBy(matcher: Matcher, pattern: ast.MatchSequence): Type {
  const elements = pattern.patterns.map((each) => negate(matcher.unmatched(each, objectType())));
  if (elements.includes(NEVER)) return NEVER;
  const star = starIndexOf(pattern);
  if (star < 0) return protocolOfPattern(pattern, elements);
  return tupleOf({
    prefix: elements.slice(0, star),
    variable: objectType(),
    suffix: elements.slice(star + 1),
  });
}
