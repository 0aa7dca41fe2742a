/** `is` compares objects, which know nothing of `NewType`s, type variables or literal origin. */
import { isDisjointFrom, isSingleton, isSubtypeOf } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { intersection } from "../../types/intersection.js";
import type { Truthiness, Type, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import { mapUnion } from "../../types/union.js";

/** Both stand for the same constraint, whichever that is. */
export function isSameConstrainedTypeVar(left: Type, right: Type): left is TypeVarType {
  if (left.kind !== "typevar" || right.kind !== "typevar") return false;
  return left.identity === right.identity && boundsOf(left).constraints !== undefined;
}

/** What the type says of the object itself, and so of any other name for it. */
export function runtimeTypeOf(given: Type): Type {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "union":
      return mapUnion(type, runtimeTypeOf);
    case "typevar":
      return runtimeTypeOf(upperBoundOf(type));
    case "newtype":
      return runtimeTypeOf(semantics.newTypeBase(type));
    case "intersection": {
      const positive = type.positive.map(runtimeTypeOf);
      const hasLiteralOrigin = positive.some((part) => part.kind === "literal-string");
      const negative = type.negative.filter(
        ({ kind }) =>
          kind !== "newtype" &&
          kind !== "typevar" &&
          (hasLiteralOrigin || (kind !== "str-literal" && kind !== "literal-string")),
      );
      const isUnchanged =
        negative.length === type.negative.length &&
        positive.every((part, at) => part === type.positive[at]);
      return isUnchanged ? type : intersection(positive, negative);
    }
    default:
      return type;
  }
}

/** The type of the one object that `type` can be, such as `None` for `Unknown & None`. */
export function singletonOf(given: Type): Type | undefined {
  const type = resolveAlias(given);
  if (type.kind === "intersection") return type.positive.map(singletonOf).find(Boolean);
  if (type.kind === "newtype") return singletonOf(semantics.newTypeBase(type));
  if (type.kind !== "typevar") return isSingleton(type) ? type : undefined;
  const { upper, constraints } = boundsOf(type);
  if (constraints) return constraints.every(singletonOf) ? type : undefined;
  return upper && singletonOf(upper);
}

export function areIdentical(left: Type, right: Type): Truthiness {
  if (isDisjointFrom(runtimeTypeOf(left), runtimeTypeOf(right))) return "false";
  const rightObject = singletonOf(right);
  const leftObject = rightObject && singletonOf(left);
  if (!rightObject || !leftObject) return "ambiguous";
  if (leftObject === rightObject) return "true";
  return isSubtypeOf(leftObject, rightObject) && isSubtypeOf(rightObject, leftObject)
    ? "true"
    : "ambiguous";
}
