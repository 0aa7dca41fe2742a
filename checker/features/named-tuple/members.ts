import { ownClassMember } from "../../members/index.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { callableType, propertyType, signaturesOf, updateFunction } from "../../types/callables.js";
import { identitySpecialized, instanceOf } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { knownClass, knownInstance } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import { found, type Lookup, mapLookup, NOT_FOUND } from "../../types/lookup.js";
import { subclassOf } from "../../types/meta.js";
import { type ClassLiteral, Holds, type Type } from "../../types/model.js";
import { gradualSignature, parameter, signature, updateSignature } from "../../types/signature.js";
import { bindSelf, substituteSignatures } from "../../types/substitute.js";
import { fixedTuple, homogeneousTuple } from "../../types/tuples.js";
import { isSelf, updateTypeVar } from "../../types/typevars.js";
import { bodyFieldsOf } from "../body-fields.js";
import {
  keywordOnly,
  MATCH_ARGS_VERSION,
  method,
  REPLACE_VERSION,
  returning,
  selfOf,
} from "../methods.js";
import { type NamedTupleField, namedTupleFieldsOf } from "./fields.js";

const FROM_FALLBACK = ["_make", "_asdict", "_field_defaults", "__orig_bases__"];
export const NAMED_TUPLE_MEMBERS: readonly string[] = [
  ...FROM_FALLBACK,
  "__new__",
  "_fields",
  "_replace",
  "__replace__",
  "__slots__",
  "__match_args__",
];

function constructorOf(cls: ClassLiteral, fields: readonly NamedTupleField[] | undefined): Type {
  const self = selfOf(cls);
  const context = genericContext([self]);
  const receiver = parameter("positional-or-keyword", "_cls", subclassOf(self));
  const gradual = gradualSignature(self);
  const each = fields?.map(({ name, type, defaultType }) =>
    parameter("positional-or-keyword", name, bindSelf(type, self), { defaultType }),
  );
  const constructor = each
    ? signature({ context, parameters: [receiver, ...each], returnType: self })
    : updateSignature(gradual, {
        context,
        parameters: [{ ...receiver, kind: "positional-only" }, ...gradual.parameters],
      });
  return callableType([constructor], "staticmethod");
}

/** A member of the stub that stands for every named tuple, with `Self` bounded by this class. */
function fallbackMember(cls: ClassLiteral, name: string): Lookup {
  const fallback = knownClass("NamedTupleFallback");
  if (!fallback) return NOT_FOUND;
  const bounds = { upper: instanceOf(identitySpecialized(cls)), constraints: undefined };
  return mapLookup(ownClassMember(fallback, name), (type) => {
    if (type.kind !== "function") return type;
    const mappedSignatures = substituteSignatures(signaturesOf(type), (variable) =>
      isSelf(variable) ? updateTypeVar(variable, { bounds }) : undefined,
    );
    return updateFunction(type, { mappedSignatures });
  });
}

function fieldProperty(cls: ClassLiteral, type: Type): Type {
  if (type.flags & Holds.Self) {
    const self = selfOf(cls);
    const getter = signature({
      context: genericContext([self]),
      parameters: [parameter("positional-only", "self", self)],
      returnType: bindSelf(type, self),
    });
    return propertyType({ getter: callableType([getter]) });
  }
  const self = parameter("positional-only", "self", UNKNOWN, { annotated: false });
  return propertyType({ getter: callableType([returning(type, [self])]) });
}

function synthesizedMember(cls: ClassLiteral, name: string): Lookup | undefined {
  const fields = namedTupleFieldsOf(cls);
  const version = cls.file.pythonVersion;
  switch (name) {
    case "__new__":
      return found(constructorOf(cls, fields));
    case "__slots__":
      return found(fixedTuple([]));
    case "__match_args__":
    case "_fields":
      if (name === "__match_args__" && version < MATCH_ARGS_VERSION) return undefined;
      return found(
        fields
          ? fixedTuple(fields.map((field) => strLiteral(field.name)))
          : homogeneousTuple(knownInstance("str")),
      );
    case "__replace__":
    case "_replace": {
      if (!fields || (name === "__replace__" && version < REPLACE_VERSION))
        return fallbackMember(cls, name);
      const self = selfOf(cls);
      const keywords = fields.map((field) =>
        keywordOnly(field.name, bindSelf(field.type, self), true),
      );
      return found(
        method(returning(self, [parameter("positional-or-keyword", "self", self), ...keywords])),
      );
    }
    default:
      return fallbackMember(cls, name);
  }
}

/** Fields are read-only properties. A class whose fields are unknown has every attribute. */
export function namedTupleClassMember(cls: ClassLiteral, name: string, fromBody: Lookup): Lookup {
  const isField = cls.origin.kind !== "statement" || bodyFieldsOf(cls).has(name);
  const field = isField ? namedTupleFieldsOf(cls)?.find((each) => each.name === name) : undefined;
  if (field) return found(fieldProperty(cls, field.type), { definition: field.definition });
  if (fromBody.type && cls.origin.kind === "statement") return fromBody;
  if (NAMED_TUPLE_MEMBERS.includes(name)) return synthesizedMember(cls, name) ?? NOT_FOUND;
  const { origin } = cls;
  const mayBeField =
    origin.kind !== "statement" && origin.open && !/^__|^(count|index)$/.test(name);
  return mayBeField ? found(ANY, { declared: true }) : NOT_FOUND;
}

export function namedTupleInstanceMember(
  cls: ClassLiteral,
  name: string,
  fromBody: Lookup,
): Lookup {
  return bodyFieldsOf(cls).has(name) ? NOT_FOUND : fromBody;
}
