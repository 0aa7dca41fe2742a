import { query, query2 } from "../../query/query.js";
import { originOf } from "../../types/classes.js";
import type { ClassLiteral, ClassType } from "../../types/model.js";
import { customMetaclassOf } from "./metaclass.js";
import { ancestorsOf, hasDynamicBase, isSubclassOf } from "./mro.js";
import { slotsOf } from "./slots.js";
import { classCategory, isFinalClass, knownDecoratorPosition } from "./traits.js";

/** A class whose instances have a memory layout of their own (PEP 800). */
export interface DisjointBase {
  readonly cls: ClassLiteral;
  readonly reason: "decorator" | "slots";
}

function asDisjointBase(cls: ClassLiteral): DisjointBase | undefined {
  if (cls.known === "object") return undefined;
  if (knownDecoratorPosition(cls, "typing.disjoint_base") >= 0 && classCategory(cls) === "nominal")
    return { cls, reason: "decorator" };
  return slotsOf(cls)?.isNonEmpty ? { cls, reason: "slots" } : undefined;
}

/** The nearest one in the MRO. */
export const disjointBaseOf: (cls: ClassLiteral) => DisjointBase | undefined = query(
  (cls: ClassLiteral) => {
    for (const ancestor of ancestorsOf(cls)) {
      const base = asDisjointBase(ancestor);
      if (base) return base;
    }
    return undefined;
  },
  { initial: () => undefined },
);

export function areRelated(left: ClassLiteral, right: ClassLiteral): boolean {
  return isSubclassOf(left, right) || isSubclassOf(right, left);
}

const canShareSubclass: (left: ClassLiteral, right: ClassLiteral) => boolean = query2(
  (left: ClassLiteral, right: ClassLiteral) => {
    if (areRelated(left, right)) return true;
    if (isFinalClass(left)) return hasDynamicBase(left) && !isFinalClass(right);
    if (isFinalClass(right)) return hasDynamicBase(right);
    const leftBase = disjointBaseOf(left);
    const rightBase = leftBase && disjointBaseOf(right);
    if (leftBase && rightBase && !areRelated(leftBase.cls, rightBase.cls)) return false;
    const leftMeta = customMetaclassOf(left);
    const rightMeta = leftMeta && customMetaclassOf(right);
    return !leftMeta || !rightMeta || canCoexistInMro(leftMeta, rightMeta);
  },
  { initial: () => true },
);

/** Whether some class could have both in its MRO. Type arguments are not compared. */
export function canCoexistInMro(left: ClassType, right: ClassType): boolean {
  return canShareSubclass(originOf(left), originOf(right));
}
