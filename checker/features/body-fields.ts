import { type AnnotatedAssignmentDefinition, assignedValue } from "../binding/definition.js";
import { query } from "../query/query.js";
import type { Expr } from "../syntax/ast.js";
import { UNKNOWN } from "../types/atoms.js";
import type { Annotation } from "../types/lookup.js";
import type { ClassLiteral, Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import { upcalls } from "./upcalls.js";

/** A name that a class body annotates, which makes it a field of a record-like class. */
export interface BodyField {
  readonly name: string;
  /** The first annotation, which fixes the field's position. */
  readonly first: AnnotatedAssignmentDefinition;
  readonly last: AnnotatedAssignmentDefinition;
  /** The last value that the body gives it. */
  readonly value: Expr | undefined;
}

/** The reachable fields of a class's own body, in order. No type is inferred to find them. */
export const bodyFieldsOf: (cls: ClassLiteral) => ReadonlyMap<string, BodyField> = query(
  (cls: ClassLiteral) => {
    if (cls.origin.kind !== "statement") return new Map();
    const { body } = cls.origin;
    const fields: BodyField[] = [];
    for (const { name, isDeclared } of body.places.symbols()) {
      if (!isDeclared) continue;
      const definitions = upcalls.reachableDefinitions(body, name);
      const annotated = definitions.filter((each) => each.kind === "annotated-assignment");
      if (annotated.length === 0) continue;
      const value = definitions.map(assignedValue).findLast((each) => each !== undefined);
      fields.push({ name, first: annotated[0], last: annotated[annotated.length - 1], value });
    }
    fields.sort((left, right) => left.first.node.start - right.first.node.start);
    return new Map(fields.map((field) => [field.name, field]));
  },
  { initial: () => new Map() },
);

export function annotationOfField({ first, last, name }: BodyField): Annotation {
  if (first !== last) {
    const { type, qualifiers, definition } = semantics.declarationAtEnd(first.scope, name);
    if (type && definition?.kind === "annotated-assignment") return { type, qualifiers };
  }
  return semantics.declaredType(last) ?? { type: UNKNOWN, qualifiers: 0 };
}

/** The type of the value that the body gives the field. */
export function valueOfField({ first, name, value }: BodyField): Type | undefined {
  if (!value) return undefined;
  const definition = first.scope.places
    .get(name)!
    .definitions.find((each) => assignedValue(each) === value)!;
  return semantics.typeInDefinition(definition, value);
}
