import { hasKey } from "../../../calls/comparison/index.js";
import { argument, callType, mappingItemsOf } from "../../../calls/index.js";
import { typedDictSchemaOf } from "../../../features/index.js";
import { memberOf } from "../../../members/index.js";
import { moduleOfFile } from "../../../modules/index.js";
import { isDisjointFrom } from "../../../relations/index.js";
import type * as ast from "../../../syntax/ast.js";
import { NEVER } from "../../../types/atoms.js";
import { intersection } from "../../../types/intersection.js";
import { knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type, TypedDictType } from "../../../types/model.js";
import { membersOf } from "../../../types/union.js";
import { dropInstances, keepInstances, targetOfKnownClass } from "../class-info.js";
import { expandedMembersOf, facetsOf, narrowMembers } from "../sets.js";
import { typedDictsOf } from "../typed-dict-keys.js";
import type { Matcher } from "./matcher.js";

function itemsOf(mapping: Type): { key: Type; value: Type } {
  const facets = facetsOf(mapping);
  const dynamic = facets.find((facet) => facet.kind === "dynamic");
  const known = facets.map(mappingItemsOf).filter((items) => items !== undefined);
  const meet = (types: readonly Type[]): Type =>
    intersection(dynamic ? [dynamic, ...types] : types);
  return {
    key: meet(known.map(({ key }) => key)),
    value: meet(known.map(({ value }) => value)),
  };
}

function typedDictValue(typedDict: TypedDictType, key: Type): Type {
  if (key.kind !== "str-literal") return itemsOf(typedDict).value;
  const { items, extraItems } = typedDictSchemaOf(typedDict);
  return (items.get(key.value) ?? extraItems)?.type ?? objectType();
}

function isStandardMethod(type: Type): boolean {
  return (
    type.kind === "bound-method" &&
    moduleOfFile(type.fn.definition.file)?.isStandardLibrary === true
  );
}

/** Python reads an entry with `get(key, sentinel)`, which a class may have given a meaning of its own. */
function valueAt(matcher: Matcher, mapping: Type, key: Type): Type {
  const typedDicts = typedDictsOf(mapping);
  if (typedDicts.length > 0) {
    if (isDisjointFrom(key, knownInstance("str")))
      return matcher.analysis.strictEqualitySemantics ? objectType() : NEVER;
    return intersection(typedDicts.map((each) => typedDictValue(each, key)));
  }
  for (const facet of facetsOf(mapping)) {
    const get = facet.kind === "instance" ? memberOf(facet, "get").type : undefined;
    if (!get || membersOf(get).every(isStandardMethod)) continue;
    const result = callType(get, [argument(key), argument(objectType())]);
    if (!result.error) return result.returnType;
  }
  return itemsOf(mapping).value;
}

export function matchMapping(matcher: Matcher, pattern: ast.MatchMapping, subject: Type): Type {
  const target = targetOfKnownClass("Mapping");
  const matchMember = (member: Type): Type => {
    const mapping = keepInstances(member, target, { ofClasses: false, strict: true });
    if (mapping === NEVER) return NEVER;
    for (const [at, key] of pattern.keys.entries()) {
      const value = valueAt(matcher, mapping, matcher.typeOf(key));
      if (matcher.matched(pattern.patterns[at], value) === NEVER) return NEVER;
    }
    if (pattern.rest) {
      const { key, value } = itemsOf(mapping);
      matcher.capture(pattern.rest, knownInstance("dict", [key, value]));
    }
    return mapping;
  };
  return narrowMembers(subject, (member) => matcher.attempt(() => matchMember(member)));
}

/** Only a TypedDict is sure to have a key. */
export function unmatchedByMapping(
  matcher: Matcher,
  pattern: ast.MatchMapping,
  member: Type,
): Type {
  if (pattern.keys.length === 0) return dropInstances(member, targetOfKnownClass("Mapping"));
  const expanded = expandedMembersOf(member);
  if (expanded)
    return expanded.every((each) => matcher.alwaysMatches(pattern, each)) ? NEVER : member;
  const isExhaustive = pattern.keys.every((expr, at) => {
    const key = matcher.typeOf(expr);
    return (
      key.kind === "str-literal" &&
      typedDictsOf(member).some((each) => hasKey(each, key.value) === "true") &&
      matcher.alwaysMatches(pattern.patterns[at], valueAt(matcher, member, key))
    );
  });
  return isExhaustive ? NEVER : member;
}
