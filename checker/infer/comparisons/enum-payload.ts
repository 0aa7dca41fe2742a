import { dataTypeOf, hasRewritingMetaclass, userHook } from "../../features/enum/hooks.js";
import { assignedMembers, enumMetadataOf } from "../../features/enum/metadata.js";
import { convertValue } from "../../features/enum/values.js";
import { query } from "../../query/query.js";
import { isLiteral } from "../../types/literals.js";
import type { ClassLiteral, EnumLiteralType, Type } from "../../types/model.js";

/** An annotation of `_value_` hides the values from `.value`, but not from `==`. */
const payloadsOf: (cls: ClassLiteral) => ReadonlyMap<string, Type> = query(
  (cls: ClassLiteral) => {
    const payloads = new Map<string, Type>();
    const dataType = dataTypeOf(cls);
    const isRewritten =
      dataType === "user" ||
      hasRewritingMetaclass(cls) ||
      (userHook(cls, "__new__") ?? userHook(cls, "__init__")) !== undefined;
    if (isRewritten) return payloads;
    const written = cls.origin.kind === "statement" ? assignedMembers(cls.origin.body) : undefined;
    for (const [name, value] of enumMetadataOf(cls)?.members ?? []) {
      const given = written?.get(name);
      const payload = given && isLiteral(given) ? convertValue(given, dataType) : value;
      if (isLiteral(payload) && payload.kind !== "enum-literal") payloads.set(name, payload);
    }
    return payloads;
  },
  { initial: () => new Map() },
);

/** The builtin value that a member of an `int`, `str` or `bytes` enum is, if that is known. */
export function enumPayload(member: EnumLiteralType): Type | undefined {
  return payloadsOf(member.cls).get(member.value);
}
