import { asCallables } from "../../calls/index.js";
import { callableType } from "../../types/callables.js";
import { isClassType, originOf } from "../../types/classes.js";
import { knownInstance } from "../../types/known-classes.js";
import { found, type Lookup, NOT_FOUND } from "../../types/lookup.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { gradualSignature, updateSignature } from "../../types/signature.js";
import { union } from "../../types/union.js";
import { mroOf } from "../hierarchy/mro.js";
import { knownDecoratorPosition } from "../hierarchy/traits.js";
import { ownClassMember } from "./own-members.js";

/** In the order in which `functools.total_ordering` prefers them. */
const ORDERING_METHODS = ["__lt__", "__le__", "__gt__", "__ge__"];

/** The method from which `total_ordering` would derive the others. */
export function orderingRootOf(cls: ClassType): Type | undefined {
  const { origin } = originOf(cls);
  for (const name of ORDERING_METHODS) {
    for (const entry of mroOf(cls)) {
      if (entry.kind === "dynamic") return entry;
      if (!isClassType(entry) || originOf(entry).known === "object") continue;
      const { type } =
        entry === cls && origin.kind === "statement"
          ? semantics.symbolAtEnd(origin.body, name)
          : ownClassMember(entry, name);
      if (type) return type;
    }
  }
  return undefined;
}

/** A comparison that the decorator adds. It accepts what the root method accepts. */
export function totalOrderingMember(cls: ClassLiteral, name: string): Lookup {
  if (
    !ORDERING_METHODS.includes(name) ||
    knownDecoratorPosition(cls, "functools.total_ordering") < 0
  )
    return NOT_FOUND;
  const isInherited = mroOf(cls).some(
    (entry, at) => at > 0 && isClassType(entry) && ownClassMember(entry, name).type,
  );
  const root = isInherited ? undefined : orderingRootOf(cls);
  if (!root) return NOT_FOUND;
  const bool = knownInstance("bool");
  const signatures = asCallables(root)?.flatMap((callable) => callable.signatures) ?? [
    gradualSignature(bool),
  ];
  const derived = signatures.map((each) =>
    updateSignature(each, { returnType: union([each.returnType, bool]) }),
  );
  return found(callableType(derived, "function"), { declared: true });
}
