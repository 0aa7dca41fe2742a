import { negateTruthiness, NEVER } from "../../types/atoms.js";
import { boolOfTruthiness } from "../../types/literals.js";
import type { Truthiness, Type, TypedDictType } from "../../types/model.js";
import { argument, callDunder } from "../index.js";
import { iterate } from "../operations/index.js";
import type { Comparison } from "./comparison.js";
import { areIdentical } from "./identity.js";
import { areEqual } from "./equality.js";
import { builtinShapeOf } from "./tuples.js";
import { upcalls } from "./upcalls.js";

/** The type of `needle in container`, or of `not in`. Undefined if it is not supported. */
export function testMembership(
  comparison: Comparison,
  needle: Type,
  isPositive: boolean,
  container: Type,
): Type | undefined {
  const contains = isContained(comparison, needle, container);
  return contains && boolOfTruthiness(isPositive ? contains : negateTruthiness(contains));
}

function isContained(
  comparison: Comparison,
  needle: Type,
  container: Type,
): Truthiness | undefined {
  const shape = builtinShapeOf(container, "in");
  if (shape) return shape.variable ? "ambiguous" : isAmong(comparison, needle, shape.prefix);
  if (container.kind === "typed-dict" && needle.kind === "str-literal")
    return hasKey(container, needle.value);
  const result = callDunder(container, "__contains__", [argument(needle)]);
  if (result.status === "ok") return comparison.toBool(result.returnType!);
  if (result.status === "failed") return undefined;
  return iterate(container).report ? undefined : "ambiguous";
}

/** Python tries `element is needle or element == needle`. */
function isAmong(comparison: Comparison, needle: Type, elements: readonly Type[]): Truthiness {
  let verdict: Truthiness = "false";
  for (const element of elements) {
    const builtin = areEqual(element, needle, { op: "==", strict: comparison.strict });
    if (builtin === "false") continue;
    const identical = builtin === "true" ? builtin : areIdentical(element, needle);
    if (identical === "true") return identical;
    const equality = comparison.compare(element, "==", needle);
    const equal = equality ? comparison.toBool(equality) : "ambiguous";
    if (equal === "true") return equal;
    if (equal !== "false" || identical !== "false") verdict = "ambiguous";
  }
  return verdict;
}

export function hasKey(container: TypedDictType, key: string): Truthiness {
  const { items, extraItems } = upcalls.typedDictSchemaOf(container);
  const item = items.get(key);
  if (item?.required) return "true";
  return (item ?? extraItems)?.type === NEVER ? "false" : "ambiguous";
}
