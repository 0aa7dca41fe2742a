/** Narrowing a TypedDict by `"key" in value`. */
import { hasKey } from "../../calls/comparison/index.js";
import { typedDictSchemaOf } from "../../features/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { objectType } from "../../types/known-classes.js";
import { TRUE } from "../../types/literals.js";
import type { StrLiteralType, Type, TypedDictType } from "../../types/model.js";
import { synthesizedTypedDict } from "../../types/structural.js";
import { membersOf } from "../../types/union.js";
import { protocolOfMethods } from "./method-protocol.js";
import { facetsOf, filterMembers, mapMembers, restrict } from "./sets.js";

export function typedDictsOf(member: Type): TypedDictType[] {
  return facetsOf(member).filter((facet) => facet.kind === "typed-dict");
}

export function hasTypedDict(type: Type): boolean {
  return membersOf(resolveAlias(type)).some((member) => typedDictsOf(member).length > 0);
}

/** Any TypedDict that has the key, with a value of this type. */
export function typedDictWithItem(key: string, type: Type): TypedDictType {
  return synthesizedTypedDict({
    items: new Map([[key, { type, required: true, readOnly: true }]]),
    extraItems: undefined,
  });
}

export function narrowByKey(type: Type, key: StrLiteralType, isPresent: boolean): Type {
  if (!hasTypedDict(type)) return type;
  if (!isPresent) {
    return filterMembers(type, (member) =>
      typedDictsOf(member).every((each) => hasKey(each, key.value) !== "true"),
    );
  }
  return mapMembers(type, (member) => {
    const typedDicts = typedDictsOf(member);
    if (typedDicts.length === 0)
      return restrict(
        member,
        protocolOfMethods({ __contains__: [{ takes: [key], returns: TRUE }] }),
      );
    if (typedDicts.some((each) => hasKey(each, key.value) === "false")) return NEVER;
    const isDeclared = typedDicts.some((each) => typedDictSchemaOf(each).items.has(key.value));
    return isDeclared ? member : restrict(member, typedDictWithItem(key.value, objectType()));
  });
}
