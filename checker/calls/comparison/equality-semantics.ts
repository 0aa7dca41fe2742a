/** Which implementation of `==` a type has, as far as that can be told without calling it. */
import { mroOf, ownClassMember } from "../../members/index.js";
import { query2 } from "../../query/query.js";
import { isClassType, originOf } from "../../types/classes.js";
import { isObject, knownClassOfInstance } from "../../types/known-classes.js";
import type { ClassLiteral, EnumLiteralType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { upcalls } from "./upcalls.js";

export type EqualityOperator = "==" | "!=";

/** Values of different families are never equal. `custom` may equal anything. */
export type EqualityFamily = "identity" | "int" | "str" | "bytes" | "tuple" | "dict" | "custom";

export interface EqualityMode {
  readonly op: EqualityOperator;
  /** Allow for unseen subclasses that override `__eq__`: `strict-equality-semantics`. */
  readonly strict: boolean;
}

/** The class of the MRO that defines the method. Undefined if a dynamic base might. */
export const definerOf: (cls: ClassLiteral, method: string) => ClassLiteral | undefined = query2(
  (cls: ClassLiteral, method: string) => {
    for (const base of mroOf(cls)) {
      if (base.kind === "dynamic") return undefined;
      if (isClassType(base) && ownClassMember(base, method).type) return originOf(base);
    }
    return undefined;
  },
  { initial: () => undefined },
);

function familyOfMethod(cls: ClassLiteral, method: string): EqualityFamily {
  const known = definerOf(cls, method)?.known;
  switch (known) {
    case "object":
    case "NoneType":
      return "identity";
    case "bool":
      return "int";
    case "int":
    case "str":
    case "bytes":
    case "tuple":
    case "dict":
      return known;
    default:
      return "custom";
  }
}

/** The default `__ne__` delegates to `__eq__`, so `!=` depends on both. */
function familyOfClass(cls: ClassLiteral, op: EqualityOperator): EqualityFamily {
  if (op === "!=" && familyOfMethod(cls, "__ne__") === "custom") return "custom";
  return familyOfMethod(cls, "__eq__");
}

function familyOfIntersection(positive: readonly Type[], mode: EqualityMode): EqualityFamily {
  let family: EqualityFamily | undefined;
  for (const part of positive) {
    if (part.kind !== "instance" && part.kind !== "typed-dict") continue;
    const own = familyOf(part, mode);
    if (own === "custom") return own;
    if (family === undefined || family === "identity") family = own;
  }
  const isOpen = positive.some((part) => part.kind === "dynamic" || part.kind === "typevar");
  return family === undefined || (family === "identity" && isOpen) ? "custom" : family;
}

/** The family of a type that is no union, alias or `NewType`. */
export function familyOf(type: Type, mode: EqualityMode): EqualityFamily {
  switch (type.kind) {
    case "int-literal":
    case "bool-literal":
      return "int";
    case "str-literal":
    case "literal-string":
      return "str";
    case "bytes-literal":
      return "bytes";
    case "enum-literal":
      return familyOfClass(type.cls, mode.op);
    case "typed-dict":
      return "dict";
    case "function":
    case "module":
    case "special-form":
      return "identity";
    case "known-object":
      return isComparedByIdentity(type) ? "identity" : "custom";
    case "class": {
      const metaclass = semantics.metaclassOf(type);
      return isClassType(metaclass) ? familyOfClass(originOf(metaclass), mode.op) : "custom";
    }
    case "instance": {
      const cls = originOf(type.cls);
      if (cls.known === "NoneType") return "identity";
      if (isObject(type) || (mode.strict && !semantics.isFinalClass(cls))) return "custom";
      return familyOfClass(cls, mode.op);
    }
    case "intersection":
      return type.positive.some((part) => part.kind === "literal-string")
        ? "str"
        : familyOfIntersection(type.positive, mode);
    default:
      return "custom";
  }
}

function isComparedByIdentity(type: Type): boolean {
  if (type.kind !== "known-object") return false;
  const { object } = type;
  if (object.form === "method-wrapper") return object.type.kind === "function";
  return object.form === "sentinel" || object.form === "wrapper-descriptor";
}

/** Forms that `typing_extensions` may define anew, so that one type stands for two objects. */
const STABLE_FORMS: ReadonlySet<string> = new Set(
  "Optional Union NoReturn Tuple Type Callable AbcCallable ClassVar Generic List Dict Set FrozenSet".split(
    " ",
  ),
);

/** All values of the type are one object, or equal by the identity of what they wrap. */
export function isOneObject(type: Type): boolean {
  switch (type.kind) {
    case "function":
    case "module":
    case "class":
    case "enum-literal":
      return true;
    case "special-form":
      return STABLE_FORMS.has(type.name);
    case "known-object":
      return isComparedByIdentity(type);
    default: {
      const known = knownClassOfInstance(type);
      return (
        known === "NoneType" ||
        known === "EllipsisType" ||
        known === "NotImplementedType" ||
        known === "_version_info" ||
        known === "_NoDefaultType"
      );
    }
  }
}

/** The builtin literal that an enum member compares as, if it mixes in `int`, `str` or `bytes`. */
export function payloadOf(member: EnumLiteralType, mode: EqualityMode): Type | undefined {
  const payload = upcalls.enumPayload(member);
  return payload && familyOf(payload, mode) === familyOf(member, mode) ? payload : undefined;
}

/** Two values of one scalar family are equal exactly if their keys are. */
export function scalarKeyOf(type: Type, mode: EqualityMode): string | number | bigint | undefined {
  switch (type.kind) {
    case "int-literal":
    case "str-literal":
    case "bytes-literal":
      return type.value;
    case "bool-literal":
      return Number(type.value);
    case "enum-literal": {
      const payload = payloadOf(type, mode);
      return payload && scalarKeyOf(payload, mode);
    }
    default:
      return undefined;
  }
}
