import { resolveAlias } from "../types/aliases.js";
import { originOf } from "../types/classes.js";
import type { KnownClassName } from "../types/known-classes.js";
import { isLiteral } from "../types/literals.js";
import type { ClassLiteral, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { exactTupleOf } from "../types/tuples.js";
import { boundsOf } from "../types/typevars.js";
import { Policy } from "../types/lookup.js";
import { upcalls } from "./upcalls.js";

const SINGLETON_CLASSES: ReadonlySet<KnownClassName | undefined> = new Set([
  "NoneType",
  "EllipsisType",
  "NotImplementedType",
  "_NoDefaultType",
  "_version_info",
]);

/** `typing` and `typing_extensions` may each have their own object for these. */
const BACKPORTED_FORMS: ReadonlySet<string> = new Set(
  `Annotated Any Concatenate Final Literal LiteralString NamedTuple Never NotRequired Protocol
  ReadOnly Required Self TypeAlias TypeForm TypeGuard TypeIs Unpack`.split(/\s+/),
);

/** Whether the type has exactly one inhabitant, so that `is` decides membership. */
export function isSingleton(given: Type): boolean {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "bool-literal":
    case "enum-literal":
    case "class":
    case "function":
    case "module":
      return true;
    case "instance": {
      const cls = originOf(type.cls);
      return SINGLETON_CLASSES.has(cls.known) || semantics.exhaustiveEnumMembers(cls)?.length === 1;
    }
    case "newtype":
      return isSingleton(semantics.newTypeBase(type));
    case "typevar":
      return boundsOf(type).constraints?.every(isSingleton) ?? false;
    case "known-object":
      return type.object.form === "sentinel" || type.object.form === "wrapper-descriptor";
    case "special-form":
      return !BACKPORTED_FORMS.has(type.name);
    default:
      return false;
  }
}

function overridesEquality(cls: ClassLiteral): boolean {
  const policy = Policy.NoObjectFallback | Policy.NoIntOrStr;
  return ["__eq__", "__ne__"].some((name) => upcalls.classMemberOf(cls, name, policy).type);
}

/** Whether all inhabitants of the type compare equal. */
export function isSingleValued(given: Type): boolean {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "enum-literal":
      return !overridesEquality(type.cls);
    case "generic-alias":
    case "bound-method":
    case "special-form":
    case "known-object":
      return true;
    case "instance": {
      const shape = exactTupleOf(type);
      if (shape) return !shape.variable && shape.prefix.every(isSingleValued);
      const cls = originOf(type.cls);
      return SINGLETON_CLASSES.has(cls.known) || (isSingleton(type) && !overridesEquality(cls));
    }
    case "newtype":
      return isSingleValued(semantics.newTypeBase(type));
    case "typevar":
      return boundsOf(type).constraints?.every(isSingleValued) ?? false;
    default:
      return isLiteral(type) || isSingleton(type);
  }
}
