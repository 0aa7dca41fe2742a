import { argument, bindSignatures, callType } from "../../calls/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, NEVER, UNKNOWN } from "../../types/atoms.js";
import { boundMethod, callableType, signaturesOf } from "../../types/callables.js";
import { Decorated } from "../../types/decorator-data.js";
import { intersection } from "../../types/intersection.js";
import { knownClassOfInstance, noneType } from "../../types/known-classes.js";

import { Policy } from "../../types/lookup.js";
import { instanceTypeOf, subclassOf } from "../../types/meta.js";
import {
  type CallableType,
  type FunctionType,
  Holds,
  type PropertyType,
  type Type,
} from "../../types/model.js";
import { union } from "../../types/union.js";
import { memberOfTypeOf } from "./type-members.js";

/** An implicit call that reading an attribute makes, and that fails. */
export type AccessFailure =
  | {
      readonly method: "__get__" | "__getattr__" | "__getattribute__";
      /** The descriptor, or the object that intercepts the access. */
      readonly owner: Type;
      readonly callee: Type;
      readonly args: readonly Type[];
    }
  | { readonly method: "getter"; readonly owner: PropertyType };

export interface FailureLog {
  failure: AccessFailure | undefined;
  /** A deprecated getter that the access runs. */
  deprecated?: FunctionType;
}

const IMPLICIT_CLASS_METHODS = new Set(["__init_subclass__", "__class_getitem__"]);

export function methodKindOf(fn: FunctionType): "instance" | "class" | "static" {
  if (fn.decorators & Decorated.StaticMethod) return "static";
  if (fn.decorators & Decorated.ClassMethod || IMPLICIT_CLASS_METHODS.has(fn.name)) return "class";
  return fn.name === "__new__" ? "static" : "instance";
}

/** The class of the instance is rarely needed, and costs a little to find. */
type Owner = Type | (() => Type);

function ownerType(owner: Owner): Type {
  return typeof owner === "function" ? owner() : owner;
}

function bindFunction(fn: FunctionType, instance: Type | undefined, owner: Owner): Type {
  const kind = methodKindOf(fn);
  if (kind === "class") {
    const cls = ownerType(owner);
    // For `T: type[C]`, the method's `Self` needs a name for the instances of `T`.
    const instances = cls.kind === "typevar" ? instanceTypeOf(cls) : undefined;
    return boundMethod(fn, instances ? subclassOf(instances) : cls);
  }
  return kind === "instance" && instance ? boundMethod(fn, instance) : fn;
}

function bindCallable(
  type: CallableType,
  instance: Type | undefined,
  owner: Owner,
): Type | undefined {
  if (type.form === "classmethod")
    return callableType(bindSignatures(type.signatures, ownerType(owner)), "function");
  if (type.form !== "function") return undefined;
  return instance ? callableType(bindSignatures(type.signatures, instance), "function") : type;
}

/** What a getter returns, if that is plain from its signature whatever the receiver. */
function plainResultOf(getter: Type): Type | undefined {
  const signatures = getter.kind === "function" ? signaturesOf(getter) : [];
  if (signatures.length !== 1) return undefined;
  const [{ parameters, returnType }] = signatures;
  const isPlain = parameters.length === 1 && !parameters[0].annotated;
  return isPlain && !(returnType.flags & Holds.TypeVar) ? returnType : undefined;
}

function readProperty(property: PropertyType, instance: Type, log: FailureLog | undefined): Type {
  const { getter } = property;
  if (!getter) {
    if (log) log.failure ??= { method: "getter", owner: property };
    return NEVER;
  }
  if (log && getter.kind === "function" && getter.deprecation) log.deprecated = getter;
  const plain = plainResultOf(getter);
  if (plain) return plain;
  const call = callType(getter, [argument(instance)]);
  if (
    call.error &&
    log &&
    getter.kind === "function" &&
    signaturesOf(getter)[0].parameters[0]?.annotated
  )
    log.failure ??= { method: "__get__", owner: property, callee: getter, args: [instance] };
  return call.returnType;
}

function callGet(
  descriptor: Type,
  instance: Type | undefined,
  owner: Owner,
  log: FailureLog | undefined,
): Type | undefined {
  if (!memberOfTypeOf(descriptor, "__get__", Policy.NoDynamicBase).type) return undefined;
  const { type: callee, possiblyUndefined } = memberOfTypeOf(
    descriptor,
    "__get__",
    Policy.NoInstanceFallback,
  );
  if (!callee) return undefined;
  if (callee.kind === "dynamic") return callee;
  // A value that is only declared to be a `property` or a function has no known accessors.
  if (callee.kind === "known-object" && callee.object.form === "wrapper-descriptor")
    return instance ? UNKNOWN : descriptor;
  const args = [descriptor, instance ?? noneType(), ownerType(owner)];
  const call = callType(
    callee,
    args.map((type) => argument(type)),
  );
  if (call.error && log) log.failure ??= { method: "__get__", owner: descriptor, callee, args };
  return possiblyUndefined ? union([call.returnType, descriptor]) : call.returnType;
}

/** The result of `attribute.__get__(instance, owner)`, or undefined if it is no descriptor. */
export function descriptorGet(
  attribute: Type,
  instance: Type | undefined,
  owner: Owner,
  log?: FailureLog,
): Type | undefined {
  switch (attribute.kind) {
    case "function":
      return bindFunction(attribute, instance, owner);
    case "callable":
      return bindCallable(attribute, instance, owner);
    case "property":
      return instance ? readProperty(attribute, instance, log) : attribute;
    case "known-object":
      // What a property or a function does is not known from its class alone.
      return instance && attribute.object.form === "wrapper-descriptor" ? ANY : undefined;
    case "alias":
      return descriptorGet(resolveAlias(attribute), instance, owner, log);
    case "union":
    case "intersection": {
      const members = attribute.kind === "union" ? attribute.members : attribute.positive;
      const results = members.map((member) => descriptorGet(member, instance, owner, log));
      if (results.every((result) => !result)) return undefined;
      if (attribute.kind === "union")
        return union(results.map((result, at) => result ?? members[at]));
      return intersection(
        results.flatMap(
          (result, at) => result ?? (members[at].kind === "dynamic" ? members[at] : []),
        ),
      );
    }
    case "subclass-of":
      if (attribute.instance.kind === "dynamic") return attribute.instance;
      return callGet(attribute, instance, owner, log);
    case "instance":
      // A slot's descriptor is itself when it is read from the class.
      if (!instance && knownClassOfInstance(attribute) === "MemberDescriptorType") return undefined;
      return callGet(attribute, instance, owner, log);
    case "class":
    case "generic-alias":
    case "protocol":
    case "typevar":
    case "newtype":
    case "enum-literal":
      return callGet(attribute, instance, owner, log);
    default:
      return undefined;
  }
}

/** Whether the attribute handles writes or deletions, and so takes precedence over the instance. */
export function isDataDescriptor(
  given: Type,
  certainty: "always" | "possibly" = "always",
): boolean {
  const type = resolveAlias(given);
  const holds = (member: Type): boolean => isDataDescriptor(member, certainty);
  switch (type.kind) {
    case "dynamic":
    case "property":
      return true;
    case "union":
      return certainty === "always" ? type.members.every(holds) : type.members.some(holds);
    case "intersection":
      return type.positive.some((member) => member.kind !== "dynamic" && holds(member));
    case "subclass-of":
      return type.instance.kind === "dynamic" || definesWriteMethod(type);
    case "instance":
    case "class":
    case "generic-alias":
    case "protocol":
    case "typevar":
    case "newtype":
      return definesWriteMethod(type);
    default:
      return false;
  }
}

function definesWriteMethod(type: Type): boolean {
  return (
    memberOfTypeOf(type, "__set__", Policy.NoDynamicBase).type !== undefined ||
    memberOfTypeOf(type, "__delete__", Policy.NoDynamicBase).type !== undefined
  );
}
