import { ancestorsOf, mroOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import {
  identitySpecialized,
  isClassType,
  originOf,
  specializationOf,
} from "../../types/classes.js";
import { Qualifier } from "../../types/lookup.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { specialize } from "../../types/substitute.js";
import { annotationOfField, bodyFieldsOf } from "../body-fields.js";
import { keywordNamed } from "../call-arguments.js";
import { upcalls } from "../upcalls.js";
import { type FieldMetadata, metadataOf } from "./metadata.js";
import { isPydanticFile } from "./model.js";

export interface ModelField extends FieldMetadata {
  readonly name: string;
  readonly type: Type;
}

/** Every public annotation along the MRO is a field, those of plain mixins too. */
export const modelFieldsOf: (cls: ClassLiteral) => readonly ModelField[] = query(
  (cls: ClassLiteral) => {
    const fields = new Map<string, ModelField>();
    for (const base of mroOf(identitySpecialized(cls)).filter(isClassType).toReversed()) {
      for (const [name, field] of bodyFieldsOf(originOf(base))) {
        if (name.startsWith("_") || name === "model_config") continue;
        const { type, qualifiers } = annotationOfField(field);
        if (qualifiers & Qualifier.ClassVar) fields.delete(name);
        else
          fields.set(name, {
            ...metadataOf(field),
            name,
            type: specialize(type, specializationOf(base)),
          });
      }
    }
    return [...fields.values()];
  },
  { initial: () => [] },
);

/** The fields, or `*`, whose raw input goes to a validator, which may accept anything. */
export function preValidatedFieldsOf(cls: ClassLiteral): ReadonlySet<string> {
  const names = new Set<string>();
  for (const { origin, file } of ancestorsOf(cls)) {
    if (origin.kind !== "statement" || isPydanticFile(file)) continue;
    const decorators = origin.node.body.flatMap((statement) =>
      statement.kind === "FunctionDef" ? statement.decorators : [],
    );
    for (const { expression: call } of decorators) {
      if (call.kind !== "Call") continue;
      const mode = keywordNamed(call.arguments, "mode")?.value;
      if (mode?.kind !== "StringLiteral" || mode.value === "after") continue;
      const callee = upcalls.valueIn(origin.body, call.func);
      if (
        callee.kind !== "function" ||
        callee.name !== "field_validator" ||
        !isPydanticFile(callee.definition.file)
      )
        continue;
      for (const field of call.arguments.args)
        if (field.kind === "StringLiteral") names.add(field.value);
    }
  }
  return names;
}
