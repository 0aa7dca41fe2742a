import { upcalls } from "../calls/comparison/upcalls.js";
import { enumMembersOf } from "../features/enum/index.js";
import { typedDictSchemaOf } from "../features/index.js";
import { enumPayload } from "../infer/comparisons/enum-payload.js";

export function connectNarrow(): void {
  upcalls.enumPayload = enumPayload;
  upcalls.hasDistinctMembers = (cls) => enumMembersOf(cls) !== undefined;
  upcalls.typedDictSchemaOf = typedDictSchemaOf;
}
