import { argument, callType } from "../../calls/index.js";
import { query2 } from "../../query/query.js";
import { metaProtocolMember } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, DIVERGENT } from "../../types/atoms.js";
import { boundMethod } from "../../types/callables.js";
import { classOfInstance, defaultSpecialized, isClassType } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import {
  isObject,
  knownClassObject,
  knownClassOfInstance,
  knownInstance,
  objectType,
} from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import {
  found,
  type Lookup,
  LOOKUP_CYCLE,
  mapLookup,
  NOT_FOUND,
  orFallBack,
  Policy,
  unionOfLookups,
} from "../../types/lookup.js";
import { collectTypeVars } from "../../types/mapper.js";
import { materialize } from "../../types/materialize.js";
import {
  fallbackInstanceOf,
  instanceTypeOf,
  isBareType,
  metaTypeOf,
  subclassOf,
} from "../../types/meta.js";
import { Holds, type ProtocolType, type Type, type TypeVarType } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { semantics } from "../../types/semantics.js";
import { substitute } from "../../types/substitute.js";
import { isSelf, updateTypeVar, upperBoundOf } from "../../types/typevars.js";
import { mapUnion, union } from "../../types/union.js";
import { hasSlot } from "../hierarchy/slots.js";
import { upcalls } from "../upcalls.js";
import { policyKey, splitPolicyKey } from "./class-members.js";
import {
  type AccessFailure,
  descriptorGet,
  type FailureLog,
  isDataDescriptor,
} from "./descriptors.js";
import { specialMember } from "./special-members.js";
import { superMember } from "./super.js";
import {
  intersectionOfLookups,
  isClassObject,
  memberOfTypeOf,
  positiveMembersOf,
  storedOnClassObject,
  storedOnInstance,
} from "./type-members.js";
import { allowingForSubclasses } from "./widening.js";

/** One reading of an attribute. */
interface Access extends FailureLog {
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

function instanceAttribute(type: Type, receiver: Type, access: Access): Lookup {
  const { name, policy } = access;
  const bind = (lookup: Lookup): Lookup =>
    mapLookup(allowingForSubclasses(lookup, type), (each) => bindAttributeSelf(each, receiver));
  const onType = bind(memberOfTypeOf(type, name, policy));
  if (isSlotAccess(type, name, onType.type)) return bind(storedOnInstance(type, name));
  const stored = (): Lookup =>
    policy & Policy.NoInstanceFallback ? NOT_FOUND : bind(storedOnInstance(type, name));
  const lookup = applyPrecedence(onType, stored, receiver, access, false);
  return withInterceptors(lookup, type, receiver, access);
}

function classAttribute(type: Type, receiver: Type, access: Access): Lookup {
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

/** The metaclass of `type[Any]` is unknown, but it has at least the data descriptors of `type`. */
function dynamicClassAttribute(dynamic: Type, receiver: Type, access: Access): Lookup {
  const { type } = memberOfTypeOf(knownInstance("type"), access.name);
  const value =
    type?.kind === "property" && descriptorGet(type, receiver, () => metaTypeOf(receiver));
  return found(value ? intersection([value, dynamic]) : dynamic);
}

/** Each alternative of the bound binds its methods to the variable as it is in that case. */
function typeVarAttribute(
  variable: TypeVarType,
  wrap: (instance: Type) => Type,
  receiver: Type,
  access: Access,
): Lookup {
  const bound = resolveAlias(upperBoundOf(variable));
  // `type[object]` is plain `type`, which would lose sight of the methods of `object`.
  if (isObject(bound) && wrap === subclassOf)
    return classAttribute(knownClassObject("object"), receiver, access);
  if (bound.kind !== "union") return attributeOf(wrap(bound), receiver, access);
  return unionOfLookups(
    bound.members.map((each) => {
      const narrowed = updateTypeVar(variable, { bounds: { upper: each, constraints: undefined } });
      return attributeOf(wrap(each), wrap(narrowed), access);
    }),
  );
}

function protocolAttribute(type: ProtocolType, receiver: Type, access: Access): Lookup {
  const member = type.members?.get(access.name);
  const lookup = !member
    ? instanceAttribute(type, type.cls || receiver !== type ? receiver : objectType(), access)
    : found(
        member.form === "method"
          ? (descriptorGet(member.type, receiver, () => metaTypeOf(receiver)) ?? member.type)
          : member.type,
        { declared: true },
      );
  const side = type.materialization;
  return side ? mapLookup(lookup, (each) => materialize(each, side)) : lookup;
}

/** Looks into `type`, and binds what it finds to `receiver`, which is `type` or a subtype of it. */
function attributeOf(type: Type, receiver: Type, access: Access): Lookup {
  const { name } = access;
  if (type.kind === "dynamic" || type.kind === "never") return found(type);
  if (type.kind === "union")
    return unionOfLookups(type.members.map((member) => attributeOf(member, member, access)));
  if (type.kind === "alias") {
    const value = resolveAlias(type);
    return attributeOf(value, receiver === type ? value : receiver, access);
  }
  const special = specialMember(type, name);
  if (special) return found(special);
  const fromFeature = upcalls.featureAttribute(type, name);
  if (fromFeature) return fromFeature;

  switch (type.kind) {
    case "intersection":
      return intersectionOfLookups(
        positiveMembersOf(type).map((member) => attributeOf(member, receiver, access)),
      );
    case "typevar":
      return typeVarAttribute(type, (instance) => instance, receiver, access);
    case "newtype": {
      const base = semantics.newTypeBase(type);
      return attributeOf(base, receiver, access);
    }
    case "module":
      return access.policy & Policy.NoInstanceFallback
        ? instanceAttribute(type, receiver, { ...access, policy: access.policy | Policy.NoGetattr })
        : upcalls.moduleMember(type, name);
    case "super":
      return superMember(type, name, access.policy, access);
    case "protocol":
      return protocolAttribute(type, receiver, access);
    case "class":
    case "generic-alias":
      return classAttribute(type, receiver, access);
    case "subclass-of":
      if (type.instance.kind === "dynamic")
        return dynamicClassAttribute(type.instance, receiver, access);
      if (type.instance.kind === "typevar")
        return typeVarAttribute(type.instance, subclassOf, receiver, access);
      if (
        type.instance.kind === "protocol" &&
        type === receiver &&
        !(access.policy & Policy.NoInstanceFallback)
      ) {
        const member = metaProtocolMember(type.instance, name);
        if (member)
          return orFallBack(member, () => attributeOf(knownInstance("type"), receiver, access));
      }
      return classAttribute(type, receiver, access);
    case "bound-method": {
      const method = knownInstance("MethodType");
      const own = instanceAttribute(method, method, {
        ...access,
        policy: access.policy | Policy.NoGetattr | Policy.NoInstanceFallback,
      });
      return orFallBack(own, () => attributeOf(type.fn, type.fn, access));
    }
    case "callable": {
      const instance = fallbackInstanceOf(type) ?? objectType();
      return instanceAttribute(instance, receiver === type ? instance : receiver, access);
    }
    case "known-object": {
      const instance = fallbackInstanceOf(type)!;
      // `type[X]` as a value passes unknown names on to `type` itself.
      if (type.object.form === "type-of") {
        const own = attributeOf(instance, instance, {
          ...access,
          policy: access.policy | Policy.NoGetattr,
        });
        return orFallBack(own, () => memberOf(knownClassObject("type"), name, access.policy));
      }
      const keepsIdentity = type.object.form === "constraint-set";
      return attributeOf(instance, keepsIdentity ? receiver : instance, access);
    }
    default: {
      const lookup = instanceAttribute(type, receiver, access);
      return !lookup.type && access.policy === 0 && isBareType(type) ? found(ANY) : lookup;
    }
  }
}

export interface AttributeRead {
  readonly lookup: Lookup;
  readonly failure: AccessFailure | undefined;
  readonly deprecated: Type | undefined;
}

const cachedRead: (type: Type, key: string) => AttributeRead = query2(
  (type: Type, key: string): AttributeRead => {
    const [name, policy] = splitPolicyKey(key);
    const access: Access = { name, policy, failure: undefined };
    const lookup = name === "__class__" ? found(metaTypeOf(type)) : attributeOf(type, type, access);
    return { lookup, failure: access.failure, deprecated: access.deprecated };
  },
  {
    initial: () => ({ lookup: found(DIVERGENT), failure: undefined, deprecated: undefined }),
    widen: (previous, next, round) => ({
      ...next,
      lookup: LOOKUP_CYCLE.widen(previous.lookup, next.lookup, round),
    }),
  },
);

/** `value.name`, with the implicit call that fails on the way, if one does. */
export function readAttribute(type: Type, name: string): AttributeRead {
  return cachedRead(type, name);
}

/** The type of `value.name`, for a value of any type. */
export function memberOf(type: Type, name: string, policy = 0): Lookup {
  return cachedRead(type, policyKey(name, policy)).lookup;
}

/** What `inspect.getattr_static` finds: the attribute as it is stored, with no descriptor applied. */
export function staticMember(given: Type, name: string): Lookup {
  const type = resolveAlias(given);
  if (type.kind === "union")
    return unionOfLookups(type.members.map((each) => staticMember(each, name)));
  if (type.kind === "module") return upcalls.moduleMember(type, name);
  const onType = (): Lookup => memberOfTypeOf(type, name);
  if (!isClassObject(type)) return orFallBack(onType(), () => storedOnInstance(type, name));
  return orFallBack(
    storedOnClassObject(isClassType(type) ? defaultSpecialized(type) : type, name),
    onType,
  );
}

/** Whether `value.name` gives back what was last assigned to it, so that an assignment narrows it. */
export function assignmentNarrows(receiver: Type, name: string): boolean {
  const { type } = memberOfTypeOf(receiver, name);
  if (!type || type.kind === "dynamic" || isSlotAccess(receiver, name, type)) return true;
  const members = type.kind === "union" ? type.members : [type];
  return !members.some((member) => member.kind !== "dynamic" && isDataDescriptor(member));
}
