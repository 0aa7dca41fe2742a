import { assignedValue } from "../../binding/definition.js";
import { mroOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import {
  identitySpecialized,
  isClassType,
  originOf,
  specializationOf,
} from "../../types/classes.js";
import type { DataclassParams, FieldOptions } from "../../types/decorator-data.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { Qualifier } from "../../types/lookup.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialize } from "../../types/substitute.js";
import { annotationOfField, type BodyField, bodyFieldsOf, valueOfField } from "../body-fields.js";
import { dataclassParamsOf } from "./params.js";
import { isFieldSpecifier, readFieldOptions, type TypeOfArgument } from "./specifier.js";

export interface DataclassField extends FieldOptions {
  readonly name: string;
  readonly type: Type;
  /** A `class-variable` is no field, but hides an inherited one. A `marker` is a `KW_ONLY`. */
  readonly role: "field" | "init-only" | "class-variable" | "marker";
  readonly kwOnly: boolean;
  readonly owner: ClassLiteral;
  readonly source: BodyField;
}

export function isKwOnlyMarker(type: Type | undefined): boolean {
  return type !== undefined && knownClassOfInstance(type) === "KW_ONLY";
}

function optionsOf(field: BodyField, params: DataclassParams): FieldOptions {
  const { value, first, name } = field;
  if (value?.kind === "Call") {
    const definition = first.scope.places
      .get(name)!
      .definitions.find((each) => assignedValue(each) === value)!;
    const typeOf: TypeOfArgument = (expr) => semantics.typeInDefinition(definition, expr);
    const callee = typeOf(value.func);
    if (isFieldSpecifier(params, callee))
      return readFieldOptions(value, callee, typeOf, first.file.pythonVersion);
  }
  return {
    defaultType: valueOfField(field),
    init: true,
    kwOnly: undefined,
    alias: undefined,
    converter: undefined,
  };
}

export const ownFieldsOf: (cls: ClassLiteral) => readonly DataclassField[] = query(
  (cls: ClassLiteral) => {
    const params = dataclassParamsOf(cls);
    if (!params) return [];
    let isKeywordOnly = params.kwOnly;
    return [...bodyFieldsOf(cls).values()].map((source): DataclassField => {
      const { type, qualifiers } = annotationOfField(source);
      const options = optionsOf(source, params);
      let role: DataclassField["role"] = qualifiers & Qualifier.InitVar ? "init-only" : "field";
      if (qualifiers & Qualifier.ClassVar) role = "class-variable";
      else if (isKwOnlyMarker(type)) role = "marker";
      isKeywordOnly ||= role === "marker";
      return {
        ...options,
        name: source.name,
        type,
        role,
        kwOnly: options.kwOnly ?? isKeywordOnly,
        owner: cls,
        source,
      };
    });
  },
  { initial: () => [] },
);

/** Inherited fields come first, and one that is declared again keeps its position. */
export const allFieldsOf: (cls: ClassLiteral) => readonly DataclassField[] = query(
  (cls: ClassLiteral) => {
    const fields = new Map<string, DataclassField>();
    for (const base of mroOf(identitySpecialized(cls)).filter(isClassType).toReversed()) {
      const spec = specializationOf(base);
      for (const field of ownFieldsOf(originOf(base))) {
        if (field.role === "marker") continue;
        if (field.role === "class-variable" && !fields.has(field.name)) continue;
        fields.set(field.name, spec ? { ...field, type: specialize(field.type, spec) } : field);
      }
    }
    return [...fields.values()].filter(({ role }) => role !== "class-variable");
  },
  { initial: () => [] },
);

/** The fields that instances store. */
export function storedFieldsOf(cls: ClassLiteral): DataclassField[] {
  return allFieldsOf(cls).filter(({ role }) => role === "field");
}
