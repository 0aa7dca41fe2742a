import { upcalls } from "../calls/comparison/upcalls.js";
import { enumMetadataOf } from "../features/enum/index.js";
import { typedDictSchemaOf } from "../features/index.js";
import { enumPayload } from "../infer/comparisons/enum-payload.js";

export function connectNarrow(): void {
  upcalls.enumPayload = enumPayload;
  upcalls.hasDistinctMembers = (cls) => enumMetadataOf(cls)?.aliasesAreKnown ?? false;
  upcalls.typedDictSchemaOf = typedDictSchemaOf;
}
