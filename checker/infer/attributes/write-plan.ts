import type { Definition } from "../../binding/definition.js";
import { asCallables } from "../../calls/index.js";
import { featureWriteType } from "../../features/index.js";
import {
  allowingForSubclasses,
  bindAttributeSelf,
  descriptorGet,
  hasNoStorage,
  isClassObject,
  isDataDescriptor,
  isSlotAccess,
  memberOf,
  memberOfTypeOf,
  methodKindOf,
  positiveMembersOf,
  storedByMetaclass,
  storedOnClassObject,
  storedOnInstance,
} from "../../members/index.js";
import { metaProtocolMember, protocolMembersOf, writeTypeOf } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";

import { callableType, signaturesOf } from "../../types/callables.js";
import { classOfInstance } from "../../types/classes.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { type Lookup, NOT_FOUND, Policy, Qualifier } from "../../types/lookup.js";
import { instanceTypeOf, isBareType, metaTypeOf } from "../../types/meta.js";
import type { PropertyType, ProtocolType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import type { Signature } from "../../types/signature.js";
import { upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { alternativesOf } from "./missing.js";

/** One thing that must hold for a write to be valid, or a reason why it cannot be. */
export type WriteStep =
  | { readonly kind: "assignable"; readonly type: Type }
  | {
      readonly kind: "call";
      readonly method: "__set__" | "__setattr__";
      /** The descriptor, or the object that intercepts the write. */
      readonly owner: Type;
      readonly callee: Type;
      /** The value follows these. */
      readonly leading: readonly Type[];
    }
  | { readonly kind: "final"; readonly declaration: Definition | undefined }
  | { readonly kind: "read-only"; readonly property: PropertyType }
  | { readonly kind: "every" | "some"; readonly plans: readonly WritePlan[] }
  | {
      readonly kind:
        | "class-variable"
        | "instance-variable"
        | "immutable"
        | "unsupported"
        | "unresolved"
        | "possibly-missing";
    };

export interface WritePlan {
  readonly receiver: Type;
  readonly steps: readonly WriteStep[];
}

const CUSTOM = Policy.NoObjectFallback | Policy.NoTypeFallback;

/** A `__setattr__` or `__delattr__` other than that of `object`, bound to the receiver. */
export function customHookOf(type: Type, receiver: Type, name: string): Type | undefined {
  const hook = memberOfTypeOf(type, name, CUSTOM).type;
  return hook && (descriptorGet(hook, receiver, () => metaTypeOf(receiver)) ?? hook);
}

/** Whether a `__setattr__` or `__delattr__` never returns for this name. */
export function refuses(hook: Type, name: string): boolean {
  const signatures = asCallables(hook)?.flatMap((callable) => callable.signatures) ?? [];
  return fittingSignature(signatures, [strLiteral(name)])?.returnType.kind === "never";
}

/** The only signature, or the first overload that takes these as its first arguments. */
function fittingSignature(
  signatures: readonly Signature[],
  leading: readonly Type[],
): Signature | undefined {
  if (signatures.length === 1) return signatures[0];
  return signatures.find(({ parameters }) =>
    leading.every(
      (type, at) => parameters[at] && semantics.isAssignableTo(type, parameters[at].type),
    ),
  );
}

function finalSteps(lookup: Lookup): WriteStep[] {
  return lookup.qualifiers & Qualifier.Final
    ? [{ kind: "final", declaration: lookup.definition }]
    : [];
}

/** The call of `__set__`, if the attribute is a descriptor that has one. */
function setterStep(attribute: Type, receiver: Type): WriteStep | undefined {
  if (attribute.kind === "property") {
    const { setter } = attribute;
    return setter
      ? { kind: "call", method: "__set__", owner: attribute, callee: setter, leading: [receiver] }
      : { kind: "read-only", property: attribute };
  }
  const callee = memberOfTypeOf(attribute, "__set__", Policy.NoDynamicBase).type;
  if (!callee || callee.kind === "never") return undefined;
  if (callee.kind === "known-object") return { kind: "every", plans: [] };
  return {
    kind: "call",
    method: "__set__",
    owner: attribute,
    callee,
    leading: [attribute, receiver],
  };
}

/** Each alternative that is a descriptor takes the value through its setter. */
function stepsThrough(attribute: Type, receiver: Type, isDeclared: boolean): WriteStep[] {
  const alternatives = membersOf(resolveAlias(attribute));
  const setters = alternatives.map((member) => setterStep(member, receiver));
  if (setters.every((setter) => !setter)) return [{ kind: "assignable", type: attribute }];
  const plain = alternatives.filter((_, at) => !setters[at]);
  const steps = setters.filter((setter) => setter !== undefined);
  if (plain.length === 0) return steps;
  // Without a declaration, a default that is only sometimes a descriptor is held to be one always.
  const [first] = steps;
  if (!isDeclared && first.kind === "call" && first.owner.kind !== "property")
    return [{ ...first, owner: attribute, leading: [attribute, receiver] }];
  return [...steps, { kind: "assignable", type: union(plain) }];
}

function interceptedSteps(hook: Type | undefined, receiver: Type, name: string): WriteStep[] {
  if (!hook) return [{ kind: "unresolved" }];
  return [
    {
      kind: "call",
      method: "__setattr__",
      owner: receiver,
      callee: hook,
      leading: [strLiteral(name)],
    },
  ];
}

function storedSteps(lookup: Lookup, selfType: Type, isOnlySource: boolean): WriteStep[] {
  const steps = finalSteps(lookup);
  if (lookup.type)
    steps.push({ kind: "assignable", type: bindAttributeSelf(lookup.type, selfType) });
  if (isOnlySource && lookup.possiblyUndefined) steps.unshift({ kind: "possibly-missing" });
  return steps;
}

/** What a metaclass leaves in the class does not restrict what instances store for themselves. */
function isMetaclassDefault(instance: Type, name: string, attribute: Type): boolean {
  const cls = classOfInstance(instance);
  return (
    cls !== undefined &&
    storedByMetaclass(cls, name).type !== undefined &&
    !isDataDescriptor(attribute)
  );
}

function instanceSteps(type: Type, receiver: Type, name: string): WriteStep[] {
  const hook = customHookOf(type, receiver, "__setattr__");
  if (hook && refuses(hook, name)) return [{ kind: "immutable" }];
  const steps = attributeSteps(type, receiver, name, hook);
  // The guard that a frozen dataclass passes on runs for defined attributes too.
  const isGuarded = hook?.kind === "callable" && hook.signatures.length > 1;
  const isIntercepted = steps.some((step) => step.kind === "call" && step.method === "__setattr__");
  return isGuarded && !isIntercepted
    ? [...interceptedSteps(hook, receiver, name), ...steps]
    : steps;
}

function attributeSteps(
  type: Type,
  receiver: Type,
  name: string,
  hook: Type | undefined,
): WriteStep[] {
  const converted = featureWriteType(type, name);
  if (converted) return [{ kind: "assignable", type: converted }];

  const bound = type.kind === "typevar" ? upperBoundOf(type) : type;
  const onClass = allowingForSubclasses(memberOfTypeOf(type, name), bound);
  if (onClass.qualifiers & Qualifier.ClassVar) return [{ kind: "class-variable" }];
  const stored = (): Lookup => allowingForSubclasses(storedOnInstance(type, name), bound);
  if (onClass.type && isMetaclassDefault(bound, name, onClass.type) && stored().type)
    return storedSteps(stored(), receiver, false);
  if (isSlotAccess(type, name, onClass.type)) return storedSteps(stored(), receiver, false);
  if (!onClass.type) {
    const lookup = stored();
    return lookup.type && !hasNoStorage(type, name)
      ? storedSteps(lookup, receiver, true)
      : interceptedSteps(hook, receiver, name);
  }
  const steps = stepsThrough(bindAttributeSelf(onClass.type, receiver), receiver, onClass.declared);
  const needsStorage = steps[0].kind === "assignable" && onClass.type.kind !== "dynamic";
  if (needsStorage && !hook && !(onClass.qualifiers & Qualifier.Final) && hasNoStorage(type, name))
    return [{ kind: "unresolved" }];
  const fallback = onClass.possiblyUndefined ? storedSteps(stored(), receiver, true) : [];
  return [...finalSteps(onClass), ...steps, ...fallback];
}

/** An ordinary method may be replaced by any function with a compatible signature. */
function replaceable(lookup: Lookup): Lookup {
  const { type } = lookup;
  return type?.kind === "function" && methodKindOf(type) === "instance"
    ? { ...lookup, type: callableType(signaturesOf(type), "function") }
    : lookup;
}

/** A class that is only declared as `type[X]` may be a descriptor through its own metaclass. */
function hiddenSetterOf({ type, definition }: Lookup, receiver: Type): WriteStep | undefined {
  const hidesClass = (member: Type): boolean =>
    member.kind === "subclass-of" ||
    member.kind === "type-form" ||
    knownClassOfInstance(member) === "type";
  if (!type || !membersOf(type).some(hidesClass)) return undefined;
  if (definition?.kind !== "annotated-assignment" || !definition.statement.value) return undefined;
  const value = semantics.typeInDefinition(definition, definition.statement.value);
  return setterStep(value.kind === "type-form" ? metaTypeOf(value.argument) : value, receiver);
}

function classSteps(type: Type, receiver: Type, name: string): WriteStep[] {
  const instance = instanceTypeOf(receiver) ?? instanceTypeOf(type)!;
  const onMetaclass = memberOfTypeOf(type, name);
  const stored = storedOnClassObject(type, name);
  // An unknown subclass may have overridden the method with one that accepts more.
  const own = type.kind === "subclass-of" ? stored : replaceable(stored);
  if (onMetaclass.type?.kind === "dynamic") return [];
  const through = onMetaclass.type
    ? stepsThrough(onMetaclass.type, receiver, onMetaclass.declared)
    : [];
  const isDescriptor = through.some((step) => step.kind !== "assignable");
  if (own.type && !isDescriptor && !own.possiblyUndefined) {
    const hidden = hiddenSetterOf(onMetaclass, receiver);
    return [...(hidden ? [hidden] : []), ...storedSteps(own, instance, true)];
  }
  if (onMetaclass.type) {
    const fallback = onMetaclass.possiblyUndefined || !isDescriptor;
    return [
      ...finalSteps(onMetaclass),
      ...through,
      ...(fallback ? storedSteps(own, instance, onMetaclass.possiblyUndefined) : []),
    ];
  }
  if (own.type) return storedSteps(own, instance, true);
  const hook = customHookOf(type, receiver, "__setattr__");
  if (hook && refuses(hook, name)) return [{ kind: "immutable" }];
  if (!hook && storedOnInstance(instance, name).type) return [{ kind: "instance-variable" }];
  return interceptedSteps(hook, receiver, name);
}

function protocolSteps(type: ProtocolType, receiver: Type, name: string): WriteStep[] {
  const member = type.members?.get(name);
  const steps: WriteStep[] = member
    ? [{ kind: "assignable", type: member.type }]
    : instanceSteps(type, receiver, name);
  const isReadOnly = (step: WriteStep): boolean =>
    step.kind === "read-only" || (step.kind === "assignable" && step.type.kind === "function");
  if (member?.form === "read-only" || (steps.some(isReadOnly) && protocolMembersOf(type).has(name)))
    return [{ kind: "unsupported" }];
  return materializedWrite(type, name) ?? steps;
}

/** `Top[P]` and `Bottom[P]` change what a writable member takes. */
function materializedWrite(type: ProtocolType, name: string): WriteStep[] | undefined {
  const member = type.materialization && protocolMembersOf(type).get(name);
  const written = member && writeTypeOf(member, type);
  return written && [{ kind: "assignable", type: written }];
}

function stepsOf(given: Type, receiver: Type, name: string): WriteStep[] {
  const type = resolveAlias(given);
  const alternatives = alternativesOf(type);
  if (alternatives.length > 1)
    return [{ kind: "every", plans: alternatives.map((member) => planWrite(member, name)) }];
  if (type.kind === "intersection") {
    const plans = positiveMembersOf(type).map((member) => ({
      receiver,
      steps: stepsOf(member, receiver, name),
    }));
    return [{ kind: "some", plans }];
  }
  if (type.kind === "dynamic" || type.kind === "never") return [];
  if (type.kind === "subclass-of" && type.instance.kind === "dynamic") return [];
  if (isBareType(type) && !memberOfTypeOf(type, name).type) return [];
  if (type.kind === "subclass-of" && type.instance.kind === "protocol") {
    if (metaProtocolMember(type.instance, name) === NOT_FOUND) return [{ kind: "unsupported" }];
    const steps = materializedWrite(type.instance, name);
    if (steps) return steps;
  }
  if (type.kind === "super" || knownClassOfInstance(type) === "super")
    return [{ kind: "unsupported" }];
  if (type.kind === "module") {
    const member = memberOf(type, name);
    if (!member.type) return [{ kind: "unresolved" }];
    // A constant that the module only imported can be rebound there without changing the original.
    const isOwn = member.definition?.kind === "annotated-assignment";
    return storedSteps(isOwn ? member : { ...member, qualifiers: 0 }, type, true);
  }
  if (type.kind === "protocol") return protocolSteps(type, receiver, name);
  if (type.kind === "typevar" && isClassObject(upperBoundOf(type)))
    return stepsOf(upperBoundOf(type), receiver, name);
  return isClassObject(type)
    ? classSteps(type, receiver, name)
    : instanceSteps(type, receiver, name);
}

/** What Python does to store `receiver.name`, whatever the value. */
export function planWrite(receiver: Type, name: string): WritePlan {
  return { receiver, steps: stepsOf(receiver, receiver, name) };
}

/** The type that the step would have the value take. */
export function expectedByStep(step: WriteStep): Type | undefined {
  switch (step.kind) {
    case "assignable":
      return step.type;
    case "call": {
      const { leading } = step;
      const signatures = asCallables(step.callee)?.flatMap((callable) => callable.signatures) ?? [];
      const value = fittingSignature(signatures, leading)?.parameters[leading.length];
      return value?.annotated
        ? bindAttributeSelf(value.type, leading[leading.length - 1])
        : undefined;
    }
    case "every":
    case "some": {
      const expected = new Set(step.plans.map(expectedByPlan));
      if (step.kind === "some") expected.delete(undefined);
      return expected.size === 1 ? [...expected][0] : undefined;
    }
    default:
      return undefined;
  }
}

export function expectedByPlan({ steps }: WritePlan): Type | undefined {
  for (const step of steps) {
    const expected = expectedByStep(step);
    if (expected) return expected;
  }
  return undefined;
}
