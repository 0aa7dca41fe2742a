import { ancestorsOf, ownClassMember } from "../../members/index.js";
import { identitySpecialized, instanceOf, originOf } from "../../types/classes.js";
import { knownInstance, noneType } from "../../types/known-classes.js";
import { found, type Lookup } from "../../types/lookup.js";
import type { ClassLiteral, ClassType, Type } from "../../types/model.js";
import { parameter } from "../../types/signature.js";
import { bodyFieldsOf } from "../body-fields.js";
import { frozenGuard } from "../dataclass/frozen.js";
import { keywordOnly, method, REPLACE_VERSION, returning } from "../methods.js";
import { modelParametersOf } from "./constructor.js";
import { modelFieldsOf } from "./fields.js";
import { booleanOf, configOf, isModel, isPydanticFile } from "./model.js";

const SYNTHESIZED = ["__init__", "__replace__", "__setattr__", "__delattr__", "__hash__"];

function initializerOf(model: ClassType, instance: Type): Type | undefined {
  const parameters = modelParametersOf(model);
  const self = parameter("positional-or-keyword", "self", instance);
  return parameters && method(returning(noneType(), [self, ...parameters]));
}

/** What is converted depends on the type arguments, so `Model[int]` has an `__init__` of its own. */
export function specializedModelInitializer(model: ClassType): Type | undefined {
  const cls = originOf(model);
  const isSynthesized =
    !cls.known && isModel(cls) && ownClassMember(cls, "__init__").type?.kind === "callable";
  return isSynthesized ? initializerOf(model, instanceOf(model)) : undefined;
}

function synthesizedMember(cls: ClassLiteral, name: string): Type | undefined {
  const instance = instanceOf(identitySpecialized(cls));
  const self = parameter("positional-or-keyword", "self", instance);
  if (name === "__init__") return initializerOf(cls, instance);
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
  const privateNames = ancestorsOf(cls)
    .flatMap((base) => (isPydanticFile(base.file) ? [] : [...bodyFieldsOf(base).keys()]))
    .filter((each) => each.startsWith("_"));
  return frozenGuard(cls, name, privateNames);
}

export function modelClassMember(cls: ClassLiteral, name: string, fromBody: Lookup): Lookup {
  if (fromBody.type || !SYNTHESIZED.includes(name) || isPydanticFile(cls.file)) return fromBody;
  const type = synthesizedMember(cls, name);
  return type ? found(type) : fromBody;
}
