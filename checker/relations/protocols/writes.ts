import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { classOfInstance, isClassType, originOf } from "../../types/classes.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { NOT_FOUND, Policy, Qualifier } from "../../types/lookup.js";
import { annotatedInstanceOf, fallbackInstanceOf, subclassOf } from "../../types/meta.js";
import type { ClassType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { isClassObject, knownMetaclassInstance } from "../class-objects.js";
import { upcalls } from "../upcalls.js";
import { setterValueOf } from "./access.js";

/** The class in which Python looks for the descriptors of a value's attributes. */
export function classOfValue(type: Type): ClassType | undefined {
  const instance = isClassObject(type) ? knownMetaclassInstance(type) : fallbackInstanceOf(type);
  return instance ? classOfValue(instance) : classOfInstance(type);
}

function hasMethod(type: Type, name: string): boolean {
  return type.kind === "instance" && upcalls.classMemberOf(type.cls, name).type !== undefined;
}

function isDescriptor(type: Type): boolean {
  return type.kind === "property" || hasMethod(type, "__set__");
}

/** What may be assigned to an attribute of `receiver`, or undefined if nothing may. */
export function assignableTypeOf(receiver: Type, name: string): Type | undefined {
  const cls = classOfValue(receiver);
  const setAttribute = upcalls.memberOf(
    receiver,
    "__setattr__",
    Policy.NoInstanceFallback | Policy.NoObjectFallback | Policy.NoGetattr,
  ).type;
  // A frozen dataclass has a `__setattr__` that never returns.
  if (setAttribute && upcalls.tryCall(setAttribute, [strLiteral(name), UNKNOWN]) === NEVER)
    return undefined;

  // This is how a protocol asks for an exact class, which it names as an annotation would.
  if (cls && name === "__class__") return subclassOf(annotatedInstanceOf(cls));
  const found = cls && upcalls.classMemberOf(cls, name);
  // A slot takes what its attribute is declared as, whatever its descriptor says.
  const isSlot = found?.type && knownClassOfInstance(found.type) === "MemberDescriptorType";
  const inClass = isSlot ? undefined : found;
  if (inClass?.type && isDescriptor(inClass.type)) return setterValueOf(inClass.type, receiver);
  const member = upcalls.memberOf(receiver, name, Policy.NoGetattr);
  if (!member.type) {
    const signature = setAttribute && upcalls.asCallables(setAttribute)?.[0]?.signatures[0];
    return signature?.parameters[1]?.type;
  }
  const isClassVar = member.qualifiers & Qualifier.ClassVar && !isClassObject(receiver);
  if (isClassVar || member.qualifiers & Qualifier.Final) return undefined;
  // Assignment replaces a descriptor that has no `__set__`.
  return inClass?.type && hasMethod(inClass.type, "__get__") && !isClassObject(receiver)
    ? inClass.type
    : member.type;
}

/** Whether the class declares `name` as a variable of its instances, and not with `ClassVar`. */
export function isInstanceVariable(source: Type, name: string): boolean {
  const cls = classOfValue(source);
  if (!cls) return false;
  const declarations = upcalls
    .mroOf(cls)
    .filter(isClassType)
    .map((base) => {
      const { origin } = originOf(base);
      return origin.kind === "statement"
        ? semantics.declarationAtEnd(origin.body, name)
        : NOT_FOUND;
    });
  const declaration = declarations.find((each) => each.type);
  if (!declaration) {
    const { type, definition } = upcalls.classMemberOf(cls, name);
    return !type || (definition?.kind === "assignment" && !name.startsWith("__"));
  }
  if (declaration.qualifiers & (Qualifier.ClassVar | Qualifier.Final)) return false;
  return (
    declaration.definition?.kind === "annotated-assignment" || declaration.type!.kind === "property"
  );
}
