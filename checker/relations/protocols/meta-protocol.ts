import { signaturesReturnType } from "../../types/callables.js";
import { Policy } from "../../types/lookup.js";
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
    if (type.kind === "function" && type.decorators === 0 && constructed === instance)
      return ALWAYS;
    if (member.isMethod)
      return relateAsCallable(c.silent, type, unboundMethodOf(member, constructed));
    return c.silent.relate(type, readTypeOf(member, constructed)!);
  });
  return both(result, onClass);
}
