import { isClassType, originOf } from "../../types/classes.js";
import { metaclassOf, mroOf } from "../../members/index.js";
import { moduleOfFile } from "../../modules/index.js";
import type { KnownClassName } from "../../types/known-classes.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";

/** The classes of the MRO, unspecialized. */
export function lineageOf(cls: ClassLiteral): ClassLiteral[] {
  return mroOf(cls).filter(isClassType).map(originOf);
}

export function inheritsKnown(cls: ClassLiteral, name: KnownClassName): boolean {
  return mroOf(cls).some((base) => isClassType(base) && originOf(base).known === name);
}

function metaclassLiteralOf(cls: ClassLiteral): ClassLiteral | undefined {
  const metaclass = metaclassOf(cls);
  return isClassType(metaclass) ? originOf(metaclass) : undefined;
}

/** Whatever has `EnumMeta` as its metaclass is an enum, even if it does not inherit `Enum`. */
export function isEnumClass(cls: ClassLiteral): boolean {
  if (cls.origin.kind === "enum") return true;
  if (cls.origin.kind === "statement" && !cls.origin.node.arguments) return false;
  const metaclass = metaclassLiteralOf(cls);
  return (
    metaclass !== undefined && metaclass.known !== "type" && inheritsKnown(metaclass, "EnumMeta")
  );
}

function isUserDefined(cls: ClassLiteral): boolean {
  return !moduleOfFile(cls.file)?.isStandardLibrary;
}

/** The nearest binding of `name` outside the standard library. Only a function can be inspected. */
export function userHook(cls: ClassLiteral, name: string): Type | undefined {
  for (const base of lineageOf(cls)) {
    if (base.origin.kind !== "statement" || !isUserDefined(base)) continue;
    const { type } = semantics.bindingAtEnd(base.origin.body, name);
    if (type) return type;
  }
  return undefined;
}

/** A metaclass with its own `__new__` or `__prepare__` can rewrite values and add members. */
export function hasRewritingMetaclass(cls: ClassLiteral): boolean {
  const metaclass = metaclassLiteralOf(cls);
  return (
    metaclass !== undefined &&
    (userHook(metaclass, "__new__") ?? userHook(metaclass, "__prepare__")) !== undefined
  );
}

export function hasCustomCall(cls: ClassLiteral): boolean {
  const metaclass = metaclassLiteralOf(cls);
  return metaclass !== undefined && userHook(metaclass, "__call__") !== undefined;
}

/** The annotation of `_value_`, from user code or else from the standard library. */
export function declaredValueType(cls: ClassLiteral, where: "user" | "any"): Type | undefined {
  for (const base of lineageOf(cls)) {
    if (base.origin.kind !== "statement" || (where === "user" && !isUserDefined(base))) continue;
    const { type } = semantics.declarationAtEnd(base.origin.body, "_value_");
    if (type) return type;
  }
  return undefined;
}

/**
 * The class that constructs each value: none for a plain enum. With a class of the user's own
 * among the bases, nothing is known of the values.
 */
export type DataType = "int" | "str" | "other-builtin" | "user" | undefined;

export function dataTypeOf(cls: ClassLiteral): DataType {
  const mixins = lineageOf(cls).filter((base) => base.known !== "object" && !isEnumClass(base));
  const builtins = mixins.filter((base) => !isUserDefined(base));
  if (builtins.length < mixins.length) return "user";
  if (builtins.length === 0) return undefined;
  const { known } = builtins[0];
  return known === "int" || known === "str" ? known : "other-builtin";
}
