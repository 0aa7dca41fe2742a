import { classOfInstance, instanceOf, originOf } from "../../types/classes.js";
import { type Lookup, mapLookup, Qualifier } from "../../types/lookup.js";
import { subclassOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { exactTupleOf, tupleOf } from "../../types/tuples.js";
import { mapUnion } from "../../types/union.js";
import { isFinalClass } from "../hierarchy/traits.js";

function widenClasses(type: Type): Type {
  if (type.kind === "class") return subclassOf(instanceOf(type));
  if (type.kind === "union") return mapUnion(type, widenClasses);
  const shape = exactTupleOf(type);
  if (!shape) return type;
  return tupleOf({
    prefix: shape.prefix.map(widenClasses),
    variable: shape.variable && widenClasses(shape.variable),
    suffix: shape.suffix.map(widenClasses),
  });
}

/**
 * A subclass may replace `handler = Default` with another class, so through an instance or a
 * `type[C]` the attribute is only known to be a `type[Default]`.
 */
export function allowingForSubclasses(lookup: Lookup, instance: Type): Lookup {
  if (lookup.declared || lookup.qualifiers & Qualifier.Final) return lookup;
  const widened = mapLookup(lookup, widenClasses);
  const cls = widened === lookup ? undefined : classOfInstance(instance);
  return cls && isFinalClass(originOf(cls)) ? lookup : widened;
}
