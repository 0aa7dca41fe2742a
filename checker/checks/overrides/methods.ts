/** Whether one method can stand in for another. */
import { asCallables, bindSignatures } from "../../calls/index.js";
import { descriptorGet } from "../../members/index.js";
import { isAssignableTo } from "../../relations/index.js";
import { callableType, signaturesOf, updateFunction } from "../../types/callables.js";
import { identitySpecialized, instanceOf } from "../../types/classes.js";
import { dynamicArgumentFor } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { found, Qualifier } from "../../types/lookup.js";
import { metaTypeOf } from "../../types/meta.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { bindSelf, substituteSignatures } from "../../types/substitute.js";
import { isSelf } from "../../types/typevars.js";
import { hasDecorator, type Member } from "./member.js";

export type MethodKind = "an instance method" | "a classmethod" | "a staticmethod";

export interface Conflict {
  /** The two bound signatures, unless the conflict is of another sort. */
  readonly types: readonly [override: Type, inherited: Type] | undefined;
  readonly kinds: readonly [override: MethodKind, inherited: MethodKind];
}

function methodKindOf({ lookup: { type }, name }: Member): MethodKind | undefined {
  if (type?.kind === "callable" && type.form !== "regular") {
    return type.form === "function"
      ? "an instance method"
      : `a ${type.form as "classmethod" | "staticmethod"}`;
  }
  if (type?.kind !== "function") return undefined;
  if (hasDecorator(type, "ClassMethod")) return "a classmethod";
  return hasDecorator(type, "StaticMethod") && name !== "__new__"
    ? "a staticmethod"
    : "an instance method";
}

/** Any kind of method may stand in for `on_done: Callable[..., None]`, if it can be called alike. */
function isCallableAttribute({ lookup: { type, qualifiers } }: Member): boolean {
  return type?.kind === "callable" && type.form === "regular" && !(qualifiers & Qualifier.ClassVar);
}

/** The annotation of `self`, where it restricts which instances have the method. */
function requiredReceiver(member: Member): Type | undefined {
  const { type } = member.lookup;
  if (
    type?.kind !== "function" ||
    methodKindOf(member) !== "an instance method" ||
    member.name === "__new__"
  )
    return undefined;
  const [only, ...others] = signaturesOf(type);
  const receiver = only?.parameters[0];
  const isExplicit = others.length === 0 && receiver?.annotated && receiver.kind !== "variadic";
  return isExplicit && !(receiver.type.flags & Holds.TypeVar) ? receiver.type : undefined;
}

function boundCallable({ lookup, name }: Member, receiver: Type): Type | undefined {
  const raw = lookup.type!;
  const owner = metaTypeOf(receiver);
  const signatures = asCallables(descriptorGet(raw, receiver, owner) ?? raw)?.[0]?.signatures;
  if (!signatures?.length) return undefined;
  // `__new__` is static, but its first parameter is a receiver all the same.
  if (name === "__new__") return callableType(bindSignatures(signatures, owner));
  return bindSelf(callableType(signatures), receiver);
}

/** As in ty, an override may specialize a generic method: it need not stay generic itself. */
function withoutOwnTypeVars(member: Member): Member | undefined {
  const { type } = member.lookup;
  if (type?.kind !== "function") return undefined;
  const signatures = signaturesOf(type);
  const own = new Set(
    signatures
      .flatMap(({ context }) => context?.variables.filter((each) => !isSelf(each)) ?? [])
      .map(({ identity }) => identity),
  );
  if (own.size === 0) return undefined;
  const mappedSignatures = substituteSignatures(signatures, (variable) =>
    own.has(variable.identity) ? dynamicArgumentFor(variable) : undefined,
  );
  return { ...member, lookup: found(updateFunction(type, { mappedSignatures })) };
}

/** Why `override` cannot replace `inherited` on instances of `cls`, if both are methods and it cannot. */
export function conflictBetween(
  cls: ClassLiteral,
  override: Member,
  inherited: Member,
): Conflict | undefined {
  const overrideKind = methodKindOf(override);
  const inheritedKind = isCallableAttribute(inherited) ? overrideKind : methodKindOf(inherited);
  if (!overrideKind || !inheritedKind || override.lookup.type === inherited.lookup.type)
    return undefined;
  const kinds = [overrideKind, inheritedKind] as const;
  if (overrideKind === "a staticmethod" && inheritedKind !== overrideKind)
    return { types: undefined, kinds };

  let receiver = instanceOf(identitySpecialized(cls));
  const inheritedReceiver = requiredReceiver(inherited);
  if (inheritedReceiver && !isAssignableTo(receiver, inheritedReceiver))
    receiver = intersection([receiver, inheritedReceiver]);
  const overrideReceiver = requiredReceiver(override);
  if (overrideReceiver && !isAssignableTo(receiver, overrideReceiver))
    return { types: undefined, kinds };

  const own = boundCallable(override, receiver);
  const other = boundCallable(inherited, receiver);
  if (!own || !other || isAssignableTo(own, other)) return undefined;
  const erased = withoutOwnTypeVars(inherited);
  const lenient = erased && boundCallable(erased, receiver);
  if (lenient && isAssignableTo(own, lenient)) return undefined;
  return { types: overrideKind === inheritedKind ? [own, other] : undefined, kinds };
}
