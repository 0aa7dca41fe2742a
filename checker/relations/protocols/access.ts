import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { callableType, signaturesOf } from "../../types/callables.js";
import { indexOfVariable } from "../../types/generics.js";
import { intersection } from "../../types/intersection.js";
import { Policy, Qualifier } from "../../types/lookup.js";
import { materializeDeeply, oppositeMaterialization } from "../../types/materialize.js";
import { metaTypeOf } from "../../types/meta.js";
import { type CallableType, Holds, type Type } from "../../types/model.js";
import { isPositional, parameter, type Signature, updateSignature } from "../../types/signature.js";
import { bindSelf, substitute, substituteSignatures } from "../../types/substitute.js";
import { isSelf, upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { isSatisfiable } from "../constraints/consistency.js";
import { whenAssignable } from "../predicates.js";
import { upcalls } from "../upcalls.js";
import type { ProtocolMember } from "./members.js";

function declaredSignaturesOf(type: Type): readonly Signature[] {
  if (type.kind === "function") return signaturesOf(type);
  return type.kind === "callable" ? type.signatures : [];
}

function materialized<T extends Type>(member: ProtocolMember, type: T): T {
  return member.materialization ? (materializeDeeply(type, member.materialization) as T) : type;
}

/** Binds the first parameter. An unannotated one asks nothing of the receiver. */
function bindReceiver(signature: Signature, receiver: Type, selfType: Type): readonly Signature[] {
  const [first, ...parameters] = signature.parameters;
  const withSelf = (each: Signature): readonly Signature[] =>
    substituteSignatures([each], (variable) =>
      isSelf(variable) && (!each.definition || variable.binder === each.definition)
        ? selfType
        : undefined,
    );
  if (!first || !isPositional(first)) return withSelf(signature);
  if (!first.annotated) return withSelf(updateSignature(signature, { parameters }));
  return upcalls.bindSignatures(withSelf(signature), receiver);
}

/** A method member as it is called on a value of type `receiver`. */
export function boundMethodOf(member: ProtocolMember, receiver: Type): CallableType {
  const { form } = member;
  const declared = declaredSignaturesOf(member.type);
  const bindsTo = form === "classmethod" ? metaTypeOf(receiver) : receiver;
  const signatures =
    form === "staticmethod"
      ? declared
      : declared.flatMap((each) => bindReceiver(each, bindsTo, receiver));
  return materialized(member, callableType(signatures));
}

/** A method member as it is called on the class. A protocol's `self` is always positional-only. */
export function unboundMethodOf(member: ProtocolMember, instance: Type): CallableType {
  if (member.form !== "method") return boundMethodOf(member, instance);
  const signatures = declaredSignaturesOf(member.type).map((each) => {
    const [first, ...rest] = each.parameters;
    if (!first || !isPositional(first)) return each;
    const type = first.annotated ? first.type : instance;
    const parameters = [parameter("positional-only", first.name, type, first), ...rest];
    return updateSignature(each, { parameters });
  });
  return materialized(member, bindSelf(callableType(signatures), instance) as CallableType);
}

function boundAccessor(accessor: Type, receiver: Type): readonly Signature[] {
  return declaredSignaturesOf(accessor).flatMap((each) => bindReceiver(each, receiver, receiver));
}

/** What reading the member gives, or undefined for a property that has no getter. */
export function readTypeOf(member: ProtocolMember, receiver: Type): Type | undefined {
  if (member.isMethod) return boundMethodOf(member, receiver);
  const { type } = member;
  if (type.kind === "property") {
    if (!type.getter) return undefined;
    const results = boundAccessor(type.getter, receiver).map((each) => each.returnType);
    return materialized(member, results.length > 0 ? union(results) : UNKNOWN);
  }
  const read =
    member.form === "descriptor"
      ? (upcalls.descriptorGet(type, receiver, metaTypeOf(receiver)) ?? type)
      : bindSelf(type, receiver);
  return materialized(member, read);
}

/** What the signatures take as their argument at `at`. A variable of their own takes its bound. */
function acceptedAt(signatures: readonly Signature[], at: number): Type {
  const accepted = signatures.map(({ parameters, context }) => {
    const param = parameters.find(
      (each, index) => each.kind === "variadic" || (index === at && isPositional(each)),
    );
    return substitute(param?.type ?? NEVER, (variable) =>
      context && indexOfVariable(context, variable) >= 0 ? upperBoundOf(variable) : undefined,
    );
  });
  return union(accepted);
}

/** The values that assignment through a property or data descriptor takes, if it has a setter. */
export function setterValueOf(descriptor: Type, receiver: Type): Type | undefined {
  if (descriptor.kind === "property") {
    if (!descriptor.setter) return undefined;
    const signatures = boundAccessor(descriptor.setter, receiver);
    return signatures.length > 0 ? acceptedAt(signatures, 0) : UNKNOWN;
  }
  const accepted: Type[] = [];
  for (const each of membersOf(resolveAlias(descriptor))) {
    const setter = upcalls.memberOf(each, "__set__", Policy.NoInstanceFallback).type;
    const callables = setter && upcalls.asCallables(setter);
    if (!callables) return undefined;
    for (const { signatures } of callables) {
      const applicable = signatures.filter(
        (signature) =>
          upcalls.tryCall(callableType([signature]), [receiver, UNKNOWN]) !== undefined ||
          signatures.length === 1,
      );
      accepted.push(acceptedAt(applicable, 1));
    }
  }
  return intersection(accepted);
}

/** What may be assigned to the member, or undefined if it is read-only. */
export function writeTypeOf(member: ProtocolMember, receiver: Type): Type | undefined {
  if (member.isMethod || member.qualifiers & Qualifier.Final) return undefined;
  const { type, materialization } = member;
  const written =
    member.form === "attribute" ? bindSelf(type, receiver) : setterValueOf(type, receiver);
  return written && materialization
    ? materializeDeeply(written, oppositeMaterialization(materialization))
    : written;
}

/** The annotation of `self`, for a method that has one and is not overloaded. */
export function explicitReceiverOf(member: ProtocolMember): Type | undefined {
  const signatures = member.form === "method" ? declaredSignaturesOf(member.type) : [];
  const first = signatures.length === 1 ? signatures[0].parameters[0] : undefined;
  return first?.annotated && isPositional(first) && !isSelf(first.type) ? first.type : undefined;
}

/** Whether some overload of a method can be called on `receiver`. */
export function takesReceiver(method: Type, receiver: Type): boolean {
  return declaredSignaturesOf(method).some(({ parameters: [first], context }) => {
    if (!first) return false;
    if (!first.annotated || first.unpacked || first.type.flags & Holds.Self) return true;
    return isSatisfiable(whenAssignable(receiver, first.type, context));
  });
}
