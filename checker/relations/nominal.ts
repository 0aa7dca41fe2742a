import { originOf, specializationOf } from "../types/classes.js";
import { knownInstance, objectType } from "../types/known-classes.js";
import { intLiteral, strLiteral } from "../types/literals.js";
import { fallbackInstanceOf } from "../types/meta.js";
import type { ClassType, InstanceType, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { union } from "../types/union.js";
import { relateClassToInstance } from "./class-objects.js";
import type { Comparison } from "./comparison.js";
import { ALWAYS, type ConstraintSet, UNSATISFIABLE, when } from "./constraints/constraint-set.js";
import { relateSpecializations } from "./specializations.js";
import { relateTypedDictToClass } from "./typed-dicts.js";
import { upcalls } from "./upcalls.js";

/** Undefined if `source` does not inherit from `target`'s class, whatever the arguments. */
export function relateThroughBase(
  c: Comparison,
  source: ClassType,
  target: ClassType,
): ConstraintSet | undefined {
  const origin = originOf(target);
  const base = originOf(source) === origin ? source : upcalls.baseSpecialization(source, origin);
  if (!base) return undefined;
  const [from, to] = [specializationOf(base), specializationOf(target)];
  return from && to ? relateSpecializations(c, from, to) : ALWAYS;
}

/** A dynamic base may turn out to be any class that can have subclasses. */
export function relateClasses(c: Comparison, source: ClassType, target: ClassType): ConstraintSet {
  return (
    relateThroughBase(c, source, target) ??
    when(
      c.isAssignability &&
        upcalls.hasDynamicBase(source) &&
        !semantics.isFinalClass(originOf(target)),
    )
  );
}

export function relateToInstance(c: Comparison, source: Type, target: InstanceType): ConstraintSet {
  switch (source.kind) {
    case "instance":
      return relateClasses(c, source.cls, target.cls);
    case "protocol":
      // Only stubs can give a protocol a nominal base.
      return (source.cls && relateThroughBase(c, source.cls, target.cls)) ?? UNSATISFIABLE;
    case "typed-dict":
      return relateTypedDictToClass(c, source, target);
    case "class":
    case "generic-alias":
    case "subclass-of":
      return relateClassToInstance(c, source, target);
    case "str-literal":
    case "bytes-literal":
      return relateText(c, source, target);
    case "callable":
      if (source.form === "staticmethod" || source.form === "classmethod")
        return c.relate(knownInstance(source.form), target);
  }
  const fallback = fallbackInstanceOf(source);
  return fallback && fallback !== objectType() ? c.relate(fallback, target) : UNSATISFIABLE;
}

/** A string or bytes literal is also a sequence of just its own elements. */
export function relateText(
  c: Comparison,
  source: Type & { kind: "str-literal" | "bytes-literal" },
  target: Type,
): ConstraintSet {
  const result = c.relate(fallbackInstanceOf(source)!, target);
  const hasArguments = "cls" in target && target.cls?.kind === "generic-alias";
  if (result !== UNSATISFIABLE || !hasArguments) return result;
  const elements = [...new Set(source.value)].map((each) =>
    source.kind === "str-literal" ? strLiteral(each) : intLiteral(each.charCodeAt(0)),
  );
  const sequence = knownInstance("Sequence", [union(elements)]);
  return (
    (sequence.kind === "instance" && relateThroughBase(c.silent, sequence.cls, target.cls!)) ||
    UNSATISFIABLE
  );
}
