import { query } from "../query/query.js";
import { originOf } from "../types/classes.js";
import { someType } from "../types/mapper.js";
import { materializeDeeply } from "../types/materialize.js";
import type { ClassLiteral, ProtocolType, Type, TypedDictType } from "../types/model.js";
import { explicitReceiverOf, readTypeOf, writeTypeOf } from "./protocols/access.js";
import { protocolMembersOf } from "./protocols/members.js";
import { OpenPairs } from "./recursion.js";
import { upcalls } from "./upcalls.js";

type Structure = ProtocolType | TypedDictType;

function exposedTypesOf(type: Structure): (Type | undefined)[] {
  if (type.kind === "protocol")
    return [...protocolMembersOf(type).values()].flatMap((member) => [
      readTypeOf(member, type),
      explicitReceiverOf(member),
      writeTypeOf(member, type),
    ]);
  const { items, extraItems } = upcalls.typedDictSchemaOf(type);
  return [...items.values(), extraItems].map((item) => item?.type);
}

function isProtocol(type: Type): boolean {
  return type.kind === "protocol";
}

const openPairs = new OpenPairs();

/** Whether materializing the protocol may change what it asks. One that mentions another may. */
export const hasGradualMember: (type: ProtocolType) => boolean = query(
  (type: ProtocolType) =>
    openPairs.within(type, type, () =>
      exposedTypesOf(type).some(
        (each) => each && (someType(each, isProtocol) || materializeDeeply(each, "top") !== each),
      ),
    ) ?? false,
  { initial: () => false },
);

/**
 * Whether a member of a protocol or TypedDict within `type` may have a type that passes the test.
 * One that recurs with other arguments cannot be searched to the end, so it may.
 */
export function someMemberType(type: Type, test: (member: Type) => boolean): boolean {
  const seen = new Set<Type>();
  const search = (outer: Type, open: readonly ClassLiteral[]): boolean =>
    someType(outer, (each) => {
      if ((each.kind !== "protocol" && each.kind !== "typed-dict") || seen.has(each)) return false;
      const cls = each.cls && originOf(each.cls);
      if (cls && open.includes(cls)) return true;
      seen.add(each);
      const inner = cls ? [...open, cls] : open;
      return exposedTypesOf(each).some(
        (member) => member && (test(member) || search(member, inner)),
      );
    });
  return search(type, []);
}
