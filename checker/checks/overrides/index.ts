import { isTypedDictClass } from "../../features/index.js";
import { mroErrorOf } from "../../members/index.js";
import { identitySpecialized } from "../../types/classes.js";
import type { Reporter } from "../../types/inference-context.js";
import type { ClassLiteral, ClassStatement } from "../../types/model.js";
import { checkFinalClassIsConcrete } from "./abstract.js";
import { checkAttributeOverride, checkFinalVariable } from "./attributes.js";
import {
  checkAbstractAndFinal,
  checkExplicitOverride,
  checkFinalMethod,
  checkMissingOverride,
} from "./decorators.js";
import { checkInheritedMethods, checkMethodOverride, isPrivateName } from "./liskov.js";
import { inheritedMembers, memberIn } from "./member.js";

/** Checks each member of a class against those that it inherits. */
export function checkOverrides(cx: Reporter, cls: ClassLiteral, origin: ClassStatement): void {
  const names = new Set<string>();
  const hasOwnRules = isTypedDictClass(cls);
  for (const { name, isLocal } of origin.body.places.symbols()) {
    const member = isLocal ? memberIn(identitySpecialized(cls), name) : undefined;
    if (!member?.definitions.length) continue;
    names.add(name);
    const inherited = isPrivateName(name) ? [] : inheritedMembers(cls, name);
    checkAbstractAndFinal(cx, member);
    checkExplicitOverride(cx, member, inherited);
    if (inherited.length === 0 || hasOwnRules) continue;
    checkMethodOverride(cx, member, inherited);
    checkAttributeOverride(cx, member, inherited);
    checkFinalMethod(cx, member, inherited);
    checkFinalVariable(cx, member, inherited);
    checkMissingOverride(cx, member, inherited);
  }
  if (!hasOwnRules && !mroErrorOf(cls)) checkInheritedMethods(cx, cls, names);
  checkFinalClassIsConcrete(cx, cls, origin);
}
