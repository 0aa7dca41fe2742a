import { mroOf } from "../../members/index.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { signaturesOf } from "../../types/callables.js";
import { identitySpecialized, instanceOf, isClassType, originOf } from "../../types/classes.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { parameter, type Signature } from "../../types/signature.js";
import { method, returning } from "../methods.js";
import { storedFieldsOf } from "./fields.js";
import { dataclassInfoOf } from "./params.js";

/** The methods with which a frozen dataclass refuses changes. */
export type GuardName = "__setattr__" | "__delattr__";

export function isGuardName(name: string): name is GuardName {
  return name === "__setattr__" || name === "__delattr__";
}

function guardSignature(
  cls: ClassLiteral,
  guard: GuardName,
  nameType: Type | undefined,
  returnType: Type,
): Signature {
  const parameters = [
    parameter("positional-or-keyword", "self", instanceOf(identitySpecialized(cls))),
    parameter("positional-or-keyword", "name", nameType ?? UNKNOWN, {
      annotated: nameType !== undefined,
    }),
  ];
  if (guard === "__setattr__")
    parameters.push(parameter("positional-or-keyword", "value", UNKNOWN, { annotated: false }));
  return returning(returnType, parameters);
}

/** Refuses every name but the `exempt` ones. */
export function frozenGuard(
  cls: ClassLiteral,
  guard: GuardName,
  exempt: readonly string[] = [],
): Type {
  return method(
    ...exempt.map((name) => guardSignature(cls, guard, strLiteral(name), noneType())),
    guardSignature(cls, guard, undefined, NEVER),
  );
}

/** On an ordinary subclass only the fields are refused: other names go on along the MRO. */
export function inheritedFrozenGuard(cls: ClassLiteral, guard: GuardName): Type | undefined {
  if (cls.origin.kind === "statement" && !cls.origin.node.arguments) return undefined;
  const frozenNames = new Set<string>();
  let next: readonly Signature[] | undefined;
  let hasFrozenBase = false;
  for (const base of mroOf(cls).slice(1).filter(isClassType).map(originOf)) {
    const info = dataclassInfoOf(base);
    if (info?.params.frozen && !info.isRoot) {
      // With slots the generated method refers to the class that was replaced, and refuses everything.
      if (info.params.slots) return undefined;
      hasFrozenBase = true;
      for (const { name } of storedFieldsOf(base)) frozenNames.add(name);
    } else if (base.origin.kind === "statement" && base.known !== "object") {
      const { type } = semantics.bindingAtEnd(base.origin.body, guard);
      if (type?.kind === "function") next = signaturesOf(type);
      if (type) break;
    }
  }
  return hasFrozenBase ? guardOfNames(cls, guard, [...frozenNames], next) : undefined;
}

/** Refuses these names, and leaves others to the `next` signatures, or else accepts them. */
function guardOfNames(
  cls: ClassLiteral,
  guard: GuardName,
  names: readonly string[],
  next?: readonly Signature[],
): Type {
  return method(
    ...names.map((name) => guardSignature(cls, guard, strLiteral(name), NEVER)),
    ...(next ?? [guardSignature(cls, guard, knownInstance("str"), noneType())]),
  );
}
