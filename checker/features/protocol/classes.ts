import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { type ProtocolMember, protocolMembersOf } from "../../relations/index.js";
import { defaultSpecialized, isClassType, originOf } from "../../types/classes.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { classHeaderSpan } from "../../types/spans.js";
import { protocolOfClass } from "../../types/structural.js";

export function isProtocolClass(type: Type): boolean {
  return isClassType(type) && semantics.classCategory(originOf(type)) === "protocol";
}

export function membersOfClass(cls: ClassType): ProtocolMember[] {
  return [...protocolMembersOf(protocolOfClass(defaultSpecialized(cls))).values()];
}

/** Adds a note that points at the header of the protocol class. */
export function pointAtProtocol(
  diagnostic: Diagnostic,
  cls: ClassLiteral,
  note: string,
): Diagnostic {
  diagnostic
    .sub("info", note)
    .primary(classHeaderSpan(cls), `\`${cls.name}\` declared as a protocol here`);
  return diagnostic;
}
