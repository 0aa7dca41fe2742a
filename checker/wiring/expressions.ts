import { upcalls } from "../calls/operations/upcalls.js";
import { typedDictItemType, typedDictSchemaOf } from "../features/index.js";
import { bindingType, declaredType, typeInDefinition } from "../infer/regions.js";
import { semantics } from "../types/semantics.js";

export function connectExpressions(): void {
  Object.assign(semantics, { bindingType, declaredType, typeInDefinition });
  Object.assign(upcalls, { typedDictSchemaOf, typedDictItemType });
}
