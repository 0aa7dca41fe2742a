import { signaturesReturnType } from "../../types/callables.js";
import { Decorated } from "../../types/decorator-data.js";
import { found, type Lookup, NOT_FOUND, Policy, Qualifier } from "../../types/lookup.js";
import type { ProtocolType, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { type ClassObject, knownMetaclassInstance } from "../class-objects.js";
import type { Comparison } from "../comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  UNSATISFIABLE,
  whenAll,
} from "../constraints/constraint-set.js";
import { upcalls } from "../upcalls.js";
import { readTypeOf, unboundMethodOf } from "./access.js";
import { protocolMembersOf } from "./members.js";
import { relateAsCallable } from "./satisfy.js";

/** What calling the class gives: an instance, unless its metaclass has its own `__call__`. */
function constructedBy(source: ClassObject, instance: Type): Type {
  const metaclass = knownMetaclassInstance(source);
  if (metaclass?.kind !== "instance") return instance;
  const policy = Policy.NoTypeFallback | Policy.NoObjectFallback;
  if (!upcalls.classMemberOf(metaclass.cls, "__call__", policy).type) return instance;
  const results = upcalls.asCallables(source)?.map((each) => signaturesReturnType(each.signatures));
  return results ? union(results) : instance;
}

/** A class fits `type[P]` if it makes values that fit `P`, and itself has `P`'s class-level members. */
export function relateToMetaProtocol(
  c: Comparison,
  source: ClassObject,
  instance: Type,
  target: ProtocolType,
): ConstraintSet {
  const constructed = constructedBy(source, instance);
  const result = c.relate(constructed, target);
  if (result === UNSATISFIABLE || instance.kind === "protocol") return result;
  const onClass = whenAll([...protocolMembersOf(target).values()], (member) => {
    if (!member.isMethod && !member.isClassVar) return ALWAYS;
    const { type, possiblyUndefined } = upcalls.memberOf(source, member.name);
    if (!type || possiblyUndefined) return UNSATISFIABLE;
    // A plain method of the class was already compared, as the instances see it.
    const isPlainMethod = type.kind === "function" && !(type.decorators & Decorated.StaticMethod);
    if (isPlainMethod && member.form === "method" && constructed === instance) return ALWAYS;
    if (member.isMethod)
      return relateAsCallable(
        c.silent,
        type,
        unboundMethodOf(member, member.form === "method" ? instance : constructed),
      );
    return c.silent.relate(type, readTypeOf(member, constructed)!);
  });
  return both(result, onClass);
}

/**
 * An attribute of `type[P]`, or undefined if `name` is not a member of `P`. The class may be any
 * that satisfies `P`, so it has only the methods and class variables.
 */
export function metaProtocolMember(protocol: ProtocolType, name: string): Lookup | undefined {
  const member = protocolMembersOf(protocol).get(name);
  if (!member) return undefined;
  if (member.isMethod) return found(unboundMethodOf(member, protocol), { declared: true });
  const type =
    member.qualifiers & (Qualifier.ClassVar | Qualifier.Final) && readTypeOf(member, protocol);
  return type ? found(type, { declared: true, qualifiers: member.qualifiers }) : NOT_FOUND;
}
