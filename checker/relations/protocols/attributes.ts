import { show } from "../../types/display.js";
import { NOT_FOUND, Policy, Qualifier } from "../../types/lookup.js";
import { instanceTypeOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { isClassObject } from "../class-objects.js";
import type { Comparison } from "../comparison.js";
import { ALWAYS, both, type ConstraintSet, UNSATISFIABLE } from "../constraints/constraint-set.js";
import { upcalls } from "../upcalls.js";
import { readTypeOf, writeTypeOf } from "./access.js";
import type { ProtocolMember } from "./members.js";
import { lookUpMember } from "./satisfy.js";
import { assignableTypeOf, classOfValue, isInstanceVariable } from "./writes.js";

/** A class body may hold the default of an instance variable, but the class has no such variable. */
function isInstanceVariableOf(classObject: Type, name: string): boolean {
  if (
    !isClassObject(classObject) ||
    upcalls.memberOf(classObject, name, Policy.NoInstanceFallback).type
  )
    return false;
  const instance = instanceTypeOf(classObject);
  const { definition } = upcalls.memberOf(classObject, name);
  return (
    instance !== undefined &&
    definition?.kind === "annotated-assignment" &&
    isInstanceVariable(instance, name)
  );
}

/** A member that is not a method. `own` is the same member of a source that is itself a protocol. */
export function relateAttribute(
  c: Comparison,
  source: Type,
  own: ProtocolMember | undefined,
  member: ProtocolMember,
): ConstraintSet {
  const { name } = member;
  const lookup = own ? undefined : lookUpMember(source, member);
  const cls = member.isClassVar && !own ? classOfValue(source) : undefined;
  const onClass = cls ? upcalls.classMemberOf(cls, name) : (lookup ?? NOT_FOUND);
  const lacksClassVar =
    cls && !(member.qualifiers & Qualifier.Final) && isInstanceVariable(source, name);
  if (lacksClassVar && onClass.type?.kind !== "property")
    return c.fail(
      () =>
        `protocol member \`${name}\` is an instance variable on type \`${show(source)}\`, but a class variable is required`,
    );
  const given = own ? readTypeOf(own, source) : lookup?.type;
  const wanted = readTypeOf(member, source);
  if (wanted && !given) return UNSATISFIABLE;
  const read =
    wanted && given
      ? c.annotate(c.relate(given, wanted), () => `read type ${c.mismatch(given, wanted)}`)
      : ALWAYS;
  if (read === UNSATISFIABLE || (member.isClassVar && own && !own.isClassVar)) return UNSATISFIABLE;
  const written = writeTypeOf(member, source);
  if (!written) return read;
  if (lacksClassVar) return c.fail(() => `read type ${c.mismatch(onClass.type!, written)}`);

  let accepted: Type | undefined;
  if (own) {
    accepted = own.isClassVar && !member.isClassVar ? undefined : writeTypeOf(own, source);
    if (!accepted) return c.fail(() => "the member is not writable");
  } else if (member.isClassVar) {
    accepted = onClass.qualifiers & Qualifier.Final ? undefined : onClass.type;
  } else if (!isInstanceVariableOf(source, name)) accepted = assignableTypeOf(source, name);
  const write = accepted ? c.relate(written, accepted) : UNSATISFIABLE;
  return both(
    read,
    c.annotate(write, () => `the member does not accept writes of type \`${show(written)}\``),
  );
}
