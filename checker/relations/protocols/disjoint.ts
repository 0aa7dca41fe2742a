import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { isLiteral } from "../../types/literals.js";
import type { CallableType, ProtocolType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { isDisjointFrom } from "../disjoint.js";
import { upcalls } from "../upcalls.js";
import { boundMethodOf, readTypeOf, takesReceiver, writeTypeOf } from "./access.js";
import { type ProtocolMember, protocolMembersOf } from "./members.js";
import { lookUpMember } from "./satisfy.js";
import { classOfValue, isInstanceVariable } from "./writes.js";

/** Whether the type's values have no members beyond those that it shows. */
function isClosed(type: Type): boolean {
  switch (type.kind) {
    case "instance":
      return semantics.isFinalClass(originOf(type.cls));
    case "literal-string":
    case "class":
    case "generic-alias":
    case "function":
    case "module":
    case "special-form":
    case "known-object":
      return true;
    default:
      return isLiteral(type);
  }
}

export function isDisjointFromProtocol(type: Type, protocol: ProtocolType): boolean {
  const cls = type.kind === "protocol" ? type.cls : classOfValue(type);
  if (cls && protocol.cls && upcalls.baseSpecialization(cls, originOf(protocol.cls))) return false;
  if (type.kind === "protocol") return false;
  const closed = isClosed(type);
  for (const member of protocolMembersOf(protocol).values()) {
    const given = lookUpMember(type, member).type;
    if (given ? conflicts(type, given, member, closed) : closed) return true;
  }
  return false;
}

function conflicts(owner: Type, given: Type, member: ProtocolMember, closed: boolean): boolean {
  if (member.isMethod) {
    if (closed && member.name === "__hash__" && !upcalls.asCallables(given)) return true;
    if (given.kind === "bound-method" && !takesReceiver(given.fn, given.receiver)) return false;
    return haveDisjointResults(upcalls.asCallables(given), boundMethodOf(member, owner));
  }
  const wanted = readTypeOf(member, owner);
  if (wanted && resolveAlias(given) !== NEVER && isDisjointFrom(given, wanted)) return true;
  if (!closed) return false;
  const cls = classOfValue(owner);
  const inClass = cls && upcalls.classMemberOf(cls, member.name).type;
  if (member.isClassVar)
    return (
      inClass !== undefined && inClass.kind !== "property" && isInstanceVariable(owner, member.name)
    );
  return (
    inClass?.kind === "property" && !inClass.setter && writeTypeOf(member, owner) !== undefined
  );
}

/** Strictly, an override that never returns could satisfy both; nobody writes one. */
function haveDisjointResults(
  given: readonly CallableType[] | undefined,
  wanted: CallableType,
): boolean {
  const [left, right] = [given ?? [], [wanted]].map((callables) =>
    callables.flatMap(({ signatures }) => signatures.map((each) => resolveAlias(each.returnType))),
  );
  if ([left, right].some((results) => results.length === 0 || results.includes(NEVER)))
    return false;
  return left.every((one) => right.every((other) => isDisjointFrom(one, other)));
}
