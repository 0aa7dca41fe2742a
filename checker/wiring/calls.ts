import { openBoundSignatures } from "../calls/index.js";
import { upcalls } from "../calls/upcalls.js";
import { featureConstructor, spreadSchemaOf } from "../features/index.js";
import { semantics } from "../types/semantics.js";

export function connectCalls(): void {
  semantics.boundSignatures = openBoundSignatures;
  upcalls.featureConstructor = featureConstructor;
  upcalls.spreadSchemaOf = spreadSchemaOf;
}
