import { query3 } from "../../query/query.js";
import { metaProtocolMember } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, DIVERGENT } from "../../types/atoms.js";
import { boundMethod } from "../../types/callables.js";
import { defaultSpecialized, isClassType } from "../../types/classes.js";
import { intersection } from "../../types/intersection.js";
import {
  isObject,
  knownClassObject,
  knownInstance,
  objectType,
} from "../../types/known-classes.js";
import {
  found,
  type Lookup,
  LOOKUP_CYCLE,
  mapLookup,
  orFallBack,
  Policy,
  unionOfLookups,
} from "../../types/lookup.js";
import { materialize } from "../../types/materialize.js";
import { fallbackInstanceOf, isBareType, metaTypeOf, subclassOf } from "../../types/meta.js";
import type { ProtocolType, Type, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { updateTypeVar, upperBoundOf } from "../../types/typevars.js";
import { upcalls } from "../upcalls.js";
import { type AccessFailure, descriptorGet, isDataDescriptor } from "./descriptors.js";
import { type Access, classAttribute, instanceAttribute, isSlotAccess } from "./precedence.js";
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

/** A method that was bound to the upper bound of a variable is bound to the variable instead. */
function rebound(lookup: Lookup, type: Type, receiver: Type): Lookup {
  return mapLookup(lookup, (member) =>
    receiver.kind === "typevar" && member.kind === "bound-method" && member.receiver === type
      ? boundMethod(member.fn, receiver)
      : member,
  );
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
  if (fromFeature) return type === receiver ? fromFeature : rebound(fromFeature, type, receiver);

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
      // Operators look on the class `super` itself, which forwards nothing.
      return access.policy & Policy.NoInstanceFallback
        ? instanceAttribute(knownInstance("super"), receiver, access)
        : superMember(type, name, access.policy, access);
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

const cachedRead: (type: Type, name: string, policy: number) => AttributeRead = query3(
  (type: Type, name: string, policy: number): AttributeRead => {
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
  return cachedRead(type, name, 0);
}

/** The type of `value.name`, for a value of any type. */
export function memberOf(type: Type, name: string, policy = 0): Lookup {
  return cachedRead(type, name, policy).lookup;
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
