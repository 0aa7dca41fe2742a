import { query } from "../query/query.js";
import { materializeDeeply } from "../types/materialize.js";
import type { ProtocolType, Type, TypedDictType } from "../types/model.js";
import { readTypeOf, writeTypeOf } from "./protocols/access.js";
import { protocolMembersOf } from "./protocols/members.js";
import { OpenPairs } from "./recursion.js";
import { upcalls } from "./upcalls.js";

type Structure = ProtocolType | TypedDictType;

function exposedTypesOf(type: Structure): (Type | undefined)[] {
  if (type.kind === "protocol")
    return [...protocolMembersOf(type).values()].flatMap((member) => [
      readTypeOf(member, type),
      writeTypeOf(member, type),
    ]);
  const { items, extraItems } = upcalls.typedDictSchemaOf(type);
  return [...items.values(), extraItems].map((item) => item?.type);
}

const openPairs = new OpenPairs();

/** Whether materializing the protocol or TypedDict changes what it asks of its members. */
export const hasGradualMember: (type: Structure) => boolean = query(
  (type: Structure) =>
    openPairs.within(type, type, () =>
      exposedTypesOf(type).some((each) => each && materializeDeeply(each, "top") !== each),
    ) ?? false,
  { initial: () => false },
);
