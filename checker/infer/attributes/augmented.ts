import { semanticIndex } from "../../binding/index.js";
import type { Scope } from "../../binding/scope.js";
import type { Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { union } from "../../types/union.js";
import { isDefinitionReachable } from "../flow/index.js";
import { receiverOf } from "../places/implicit-attributes.js";
import { bindingType } from "../regions.js";

/** What statements such as `self.name += 1` in the methods of a class store, if there are any. */
export function augmentedAttribute(
  body: Scope,
  name: string,
  receiver: "self" | "cls",
): Type | undefined {
  const results = (semanticIndex(body.file).attributeAssignments(body).get(name) ?? [])
    .filter(
      ({ method, definition }) =>
        definition.kind === "augmented-assignment" &&
        receiverOf(method) === receiver &&
        isDefinitionReachable(definition),
    )
    .map(({ definition }) => bindingType(definition));
  return results.length > 0 ? promote(union(results)) : undefined;
}
