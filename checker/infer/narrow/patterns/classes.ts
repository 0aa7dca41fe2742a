import { isFinalClass, isSubclassOf, memberOf } from "../../../members/index.js";
import type * as ast from "../../../syntax/ast.js";
import { resolveAlias } from "../../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../../types/atoms.js";
import { classOfInstance, originOf } from "../../../types/classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import { materialize } from "../../../types/materialize.js";
import type { ClassLiteral, Type } from "../../../types/model.js";
import { semantics } from "../../../types/semantics.js";
import { membersOf, union } from "../../../types/union.js";
import {
  type ClassTarget,
  dropInstances,
  isAlwaysInstance,
  keepInstances,
  targetsOf,
} from "../class-info.js";
import {
  exclude,
  expandedMembersOf,
  facetsOf,
  mapMembers,
  narrowMembers,
  partsOf,
  restrict,
} from "../sets.js";
import { specializeFromSubject } from "../specialize.js";
import { matchArgsOf } from "./match-args.js";
import type { Matcher } from "./matcher.js";

const UNKNOWN_TARGET: ClassTarget = { instances: UNKNOWN, cls: undefined, isExact: false };

/** A subpattern, with the attribute that it matches: undefined if that is not known. */
interface AttributePattern {
  readonly name: string | undefined;
  readonly pattern: ast.Pattern;
}

interface Subpatterns {
  /** Matches the subject itself, as in `int(x)`. */
  readonly whole: ast.Pattern | undefined;
  readonly attributes: readonly AttributePattern[];
}

function subpatternsOf({ patterns, keywords }: ast.MatchClass, { cls }: ClassTarget): Subpatterns {
  const matchArgs = cls && patterns.length > 0 ? matchArgsOf(cls) : undefined;
  const names = matchArgs?.kind === "defined" ? matchArgs.names : undefined;
  const whole = matchArgs?.kind === "self" ? patterns[0] : undefined;
  const positional = patterns.map((pattern, at) => ({ name: names?.[at], pattern }));
  return {
    whole,
    attributes: [
      ...positional.slice(whole ? 1 : 0),
      ...keywords.map(({ attr, pattern }) => ({ name: attr.text, pattern })),
    ],
  };
}

/** Unlike `isinstance`, a pattern takes no tuple or union of classes. */
function targetsOfPattern(matcher: Matcher, { cls }: ast.MatchClass): ClassTarget[] | undefined {
  const type = matcher.typeOf(cls);
  return type.kind === "instance" || type.kind === "known-object" ? undefined : targetsOf(type);
}

function instancesIn(matcher: Matcher, member: Type, target: ClassTarget): Type {
  const strict = matcher.analysis.strictGenericNarrowing;
  return keepInstances(member, target, { ofClasses: false, strict });
}

/** The attribute of a `member` of the subject that has passed the class test. */
function attributeOf(matcher: Matcher, member: Type, target: ClassTarget, name: string): Lookup {
  const { cls } = target;
  const strict = matcher.analysis.strictGenericNarrowing;
  const isSpecialized =
    cls &&
    semantics.genericContextOf(cls) &&
    !isAlwaysInstance(member, target) &&
    (!strict || isOfBaseClass(member, cls));
  if (!isSpecialized) return memberOf(instancesIn(matcher, member, target), name);
  const instance = specializeFromSubject(cls, member, strict);
  const own = memberOf(instance, name);
  // A common subclass may override the attribute with whatever its type argument is.
  if (own.type?.kind === "dynamic") return found(facetsOf(member).find(isDynamic) ?? own.type, own);
  return memberOf(restrict(member, instance), name);
}

function isOfBaseClass(member: Type, cls: ClassLiteral): boolean {
  return facetsOf(member).some((facet) => {
    const base = classOfInstance(facet);
    return base !== undefined && isSubclassOf(cls, originOf(base));
  });
}

function isDynamic({ kind }: Type): boolean {
  return kind === "dynamic";
}

function isOfFinalClass(type: Type): boolean {
  return facetsOf(type).some(
    (facet) => facet.kind === "instance" && isFinalClass(originOf(facet.cls)),
  );
}

export function matchClass(
  matcher: Matcher,
  pattern: ast.MatchClass,
  subject: Type,
  observed: boolean,
): Type {
  const targets = targetsOfPattern(matcher, pattern);
  const matchTarget = (target: ClassTarget): Type => {
    const { whole, attributes } = subpatternsOf(pattern, target);
    const matchMember = (member: Type): Type => {
      let instance = targets ? instancesIn(matcher, member, target) : member;
      if (whole) instance = matcher.matched(whole, instance, observed);
      for (const { name, pattern: subpattern } of attributes) {
        if (instance === NEVER) break;
        const { type } =
          name === undefined ? found(UNKNOWN) : attributeOf(matcher, member, target, name);
        // A subclass may have the attribute.
        const value = type ?? (isOfFinalClass(instance) ? NEVER : UNKNOWN);
        if (matcher.matched(subpattern, value) === NEVER) instance = NEVER;
      }
      return instance;
    };
    const narrow = attributes.length > 0 ? narrowMembers : mapMembers;
    return narrow(subject, (member) => matcher.attempt(() => matchMember(member)));
  };
  return union((targets ?? [UNKNOWN_TARGET]).map(matchTarget));
}

/** With subpatterns, only a member that is an instance already, and that they all match, is removed. */
export function unmatchedByClass(matcher: Matcher, pattern: ast.MatchClass, subject: Type): Type {
  const targets = targetsOfPattern(matcher, pattern);
  if (targets?.length !== 1 || !targets[0].isExact) return subject;
  const [target] = targets;
  const { whole, attributes } = subpatternsOf(pattern, target);
  if (!whole && attributes.length === 0) return dropInstances(subject, target);
  const isExhausted = (member: Type): boolean =>
    isAlwaysInstance(member, target) &&
    (!whole || matcher.alwaysMatches(whole, member)) &&
    attributes.every(({ name, pattern: subpattern }) => {
      const attribute = name === undefined ? undefined : memberOf(member, name);
      if (!attribute?.type || attribute.possiblyUndefined) return false;
      return matcher.alwaysMatches(subpattern, attribute.type);
    });
  const members = membersOf(resolveAlias(subject));
  const exhausted = members.filter(isExhausted);
  const rest = mapMembers(subject, (member) => {
    const expanded = expandedMembersOf(member);
    if (exhausted.includes(member) || expanded?.every(isExhausted)) return NEVER;
    return expanded ? exclude(member, union(expanded.filter(isExhausted).map(topOf))) : member;
  });
  const instances = exhausted.filter((member) =>
    partsOf(member).every(({ kind }) => kind === "instance"),
  );
  return exclude(rest, union(instances.map(topOf)));
}

function topOf(type: Type): Type {
  return materialize(type, "top");
}
