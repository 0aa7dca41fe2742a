import { identitySpecialized, instanceOf } from "../../types/classes.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { found, type Lookup } from "../../types/lookup.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { parameter } from "../../types/signature.js";
import { guardOfNames } from "../dataclass/frozen.js";
import { keywordOnly, method, REPLACE_VERSION, returning } from "../methods.js";
import { modelParametersOf } from "./constructor.js";
import { modelFieldsOf } from "./fields.js";
import { booleanOf, configOf, isPydanticFile } from "./model.js";

const SYNTHESIZED = ["__init__", "__replace__", "__setattr__", "__delattr__", "__hash__"];

function synthesizedMember(cls: ClassLiteral, name: string): Type | undefined {
  const instance = instanceOf(identitySpecialized(cls));
  const self = parameter("positional-or-keyword", "self", instance);
  if (name === "__init__") {
    const parameters = modelParametersOf(cls);
    return parameters && method(returning(noneType(), [self, ...parameters]));
  }
  if (name === "__replace__") {
    if (cls.file.pythonVersion < REPLACE_VERSION) return undefined;
    return method(
      returning(instance, [
        self,
        ...modelFieldsOf(cls).map((field) => keywordOnly(field.name, field.type, true)),
      ]),
    );
  }
  if (!booleanOf(configOf(cls).get("frozen"))) return undefined;
  if (name !== "__setattr__" && name !== "__delattr__")
    return method(returning(knownInstance("int"), [self]));
  return guardOfNames(
    cls,
    name,
    modelFieldsOf(cls).map((field) => field.name),
  );
}

export function modelClassMember(cls: ClassLiteral, name: string, fromBody: Lookup): Lookup {
  if (fromBody.type || !SYNTHESIZED.includes(name) || isPydanticFile(cls.file)) return fromBody;
  const type = synthesizedMember(cls, name);
  return type ? found(type) : fromBody;
}
