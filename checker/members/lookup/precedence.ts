import { argument, callType } from "../../calls/index.js";
import { boundMethod } from "../../types/callables.js";
import { classOfInstance, originOf } from "../../types/classes.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import {
  found,
  type Lookup,
  mapLookup,
  NOT_FOUND,
  orFallBack,
  Policy,
} from "../../types/lookup.js";
import { collectTypeVars } from "../../types/mapper.js";
import { instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import { Holds, type Type } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { substitute } from "../../types/substitute.js";
import { isSelf, upperBoundOf } from "../../types/typevars.js";
import { mapUnion, union } from "../../types/union.js";
import { hasSlot, lacksInstanceDictionary } from "../hierarchy/slots.js";
import { classCategory } from "../hierarchy/traits.js";
import {
  type AccessFailure,
  descriptorGet,
  type FailureLog,
  isDataDescriptor,
} from "./descriptors.js";
import { memberOfTypeOf, storedOnClassObject, storedOnInstance } from "./type-members.js";
import { allowingForSubclasses } from "./widening.js";

/** One reading of an attribute. */
export interface Access extends FailureLog {
  readonly name: string;
  readonly policy: number;
}

/** Replaces `Self` in the type of an attribute. A method's `Self` is bound when it is called. */
export function bindAttributeSelf(type: Type, receiver: Type): Type {
  if (!(type.flags & Holds.Self)) return type;
  // A `Self` among the receiver's type arguments belongs to the code that reads the attribute.
  const foreign = receiver.flags & Holds.Self ? collectTypeVars(receiver) : [];
  const selfType = promote(receiver);
  return mapUnion(type, (member) => {
    if (member.kind === "function" || member.kind === "property") return member;
    if (member.kind === "bound-method")
      return boundMethod(member.fn, bindAttributeSelf(member.receiver, receiver));
    if (member.kind === "callable" && member.form !== "regular") return member;
    return substitute(member, (variable) =>
      isSelf(variable) && !foreign.some((other) => other.identity === variable.identity)
        ? selfType
        : undefined,
    );
  });
}

/** Whether the attribute that an instance finds on its class is the descriptor of a slot. */
export function isSlotAccess(type: Type, name: string, onClass: Type | undefined): boolean {
  if (!onClass || knownClassOfInstance(onClass) !== "MemberDescriptorType") return false;
  const cls = classOfInstance(type.kind === "typevar" ? upperBoundOf(type) : type);
  return cls !== undefined && hasSlot(cls, name);
}

/** Whether the instance has neither a `__dict__` nor a slot of this name. */
export function hasNoStorage(type: Type, name: string): boolean {
  const cls = classOfInstance(type.kind === "typevar" ? upperBoundOf(type) : type);
  if (!cls || !lacksInstanceDictionary(originOf(cls))) return false;
  return classCategory(originOf(cls)) === "nominal" && !hasSlot(cls, name);
}

/** With `__set__` but no `__get__`, a read finds what the instance stores. */
function isWriteOnly(attribute: Type): boolean {
  return attribute.kind === "instance" && !memberOfTypeOf(attribute, "__get__").type;
}

/**
 * The descriptor protocol: a data descriptor on the type comes first, then what the object
 * stores, then anything else on the type.
 */
function applyPrecedence(
  onType: Lookup,
  stored: () => Lookup,
  receiver: Type,
  access: Access,
  isStorageCertain: boolean,
): Lookup {
  const attribute = onType.type;
  if (!attribute) return stored();
  const get = (): Lookup =>
    mapLookup(
      onType,
      (type) => descriptorGet(type, receiver, () => metaTypeOf(receiver), access) ?? type,
    );
  if (isDataDescriptor(attribute) && !isWriteOnly(attribute)) return orFallBack(get(), stored);
  const own = stored();
  if (!own.type) return get();
  if (isStorageCertain && !own.possiblyUndefined) return own;
  return found(union([get().type!, own.type]), {
    possiblyUndefined: onType.possiblyUndefined && own.possiblyUndefined,
    declared: onType.declared && own.declared,
    qualifiers: onType.qualifiers | own.qualifiers,
    definition: onType.definition ?? own.definition,
  });
}

const INTERCEPTOR_POLICY = Policy.NoObjectFallback | Policy.NoTypeFallback;

/** Calls a custom `__getattr__` or `__getattribute__`. */
function intercept(
  method: "__getattr__" | "__getattribute__",
  type: Type,
  receiver: Type,
  access: Access,
): Lookup {
  const hook = memberOfTypeOf(type, method, INTERCEPTOR_POLICY);
  if (!hook.type) return NOT_FOUND;
  const callee = descriptorGet(hook.type, receiver, () => metaTypeOf(receiver)) ?? hook.type;
  const args = [strLiteral(access.name)];
  const call = callType(callee, [argument(args[0])]);
  const failure: AccessFailure | undefined = call.error && {
    method,
    owner: receiver,
    callee,
    args,
  };
  // `__getattribute__` runs first, and need not reach a descriptor at all.
  if (method === "__getattribute__") access.failure = failure;
  else access.failure ??= failure;
  return found(call.returnType, { possiblyUndefined: hook.possiblyUndefined });
}

function withInterceptors(lookup: Lookup, type: Type, receiver: Type, access: Access): Lookup {
  if (access.policy & (Policy.NoGetattr | Policy.NoInstanceFallback)) return lookup;
  const intercepted = intercept("__getattribute__", type, receiver, access);
  if (!lookup.possiblyUndefined) return lookup;
  return orFallBack(lookup, () =>
    orFallBack(intercepted, () => intercept("__getattr__", type, receiver, access)),
  );
}

export function instanceAttribute(type: Type, receiver: Type, access: Access): Lookup {
  const { name, policy } = access;
  const bind = (lookup: Lookup): Lookup =>
    mapLookup(allowingForSubclasses(lookup, type), (each) => bindAttributeSelf(each, receiver));
  const onType = bind(memberOfTypeOf(type, name, policy));
  if (isSlotAccess(type, name, onType.type)) return bind(storedOnInstance(type, name));
  const stored = (): Lookup =>
    policy & Policy.NoInstanceFallback ||
    (onType.type && !onType.possiblyUndefined && hasNoStorage(type, name))
      ? NOT_FOUND
      : bind(storedOnInstance(type, name));
  const lookup = applyPrecedence(onType, stored, receiver, access, false);
  return withInterceptors(lookup, type, receiver, access);
}

export function classAttribute(type: Type, receiver: Type, access: Access): Lookup {
  const { name, policy } = access;
  const widen = (lookup: Lookup): Lookup =>
    type.kind === "subclass-of" ? allowingForSubclasses(lookup, type.instance) : lookup;
  const stored = (): Lookup =>
    policy & Policy.NoInstanceFallback
      ? NOT_FOUND
      : mapLookup(widen(storedOnClassObject(type, name, policy)), (attribute) => {
          const instance = attribute.flags & Holds.Self ? instanceTypeOf(receiver) : undefined;
          const bound = instance ? bindAttributeSelf(attribute, instance) : attribute;
          return descriptorGet(bound, undefined, receiver, access) ?? bound;
        });
  const lookup = applyPrecedence(
    widen(memberOfTypeOf(type, name, policy)),
    stored,
    receiver,
    access,
    true,
  );
  return withInterceptors(lookup, type, receiver, access);
}
