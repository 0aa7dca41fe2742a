import type { Definition } from "../../binding/definition.js";
import { explicitBasesOf, mroOf } from "../../members/index.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isClassType, originOf } from "../../types/classes.js";
import type { ClassLiteral, ClassType, DynamicClass, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialForm } from "../../types/special-forms.js";
import { fixedShape, homogeneousShape, tupleClassOf } from "../../types/tuples.js";
import { annotationOfField, bodyFieldsOf, valueOfField } from "../body-fields.js";
import { upcalls } from "../upcalls.js";

export interface NamedTupleField {
  readonly name: string;
  readonly type: Type;
  readonly defaultType: Type | undefined;
  readonly definition: Definition | undefined;
}

/** The class is made by `NamedTuple` or `namedtuple` itself, not by inheriting from such a class. */
export function isNamedTupleClass(cls: ClassLiteral): boolean {
  if (cls.origin.kind !== "statement") return cls.origin.kind === "named-tuple";
  return (
    cls.origin.node.arguments !== undefined &&
    explicitBasesOf(cls).includes(specialForm("NamedTuple"))
  );
}

export function namedTupleAncestorOf(cls: ClassType): ClassLiteral | undefined {
  return mroOf(cls).filter(isClassType).map(originOf).find(isNamedTupleClass);
}

/** The elements of a list or tuple display. */
export function displayElements(node: ast.Expr | undefined): readonly ast.Expr[] | undefined {
  return node?.kind === "List" || node?.kind === "Tuple" ? node.elements : undefined;
}

function deferredFields(origin: DynamicClass): NamedTupleField[] {
  return displayElements(origin.node.arguments.args[1])!.map((pair) => {
    const [nameNode, typeNode] = displayElements(pair)!;
    const name = semantics.typeInDefinition(origin.definition!, nameNode);
    return {
      name: name.kind === "str-literal" ? name.value : "",
      type: upcalls.typeExpressionIn(origin.scope, typeNode),
      defaultType: undefined,
      definition: undefined,
    };
  });
}

/** Undefined if a call's fields are not known statically. */
export const namedTupleFieldsOf: (cls: ClassLiteral) => readonly NamedTupleField[] | undefined =
  query(
    (cls: ClassLiteral) => {
      const { origin } = cls;
      if (origin.kind === "statement") {
        return [...bodyFieldsOf(cls).values()].map((field) => ({
          name: field.name,
          type: annotationOfField(field).type,
          defaultType: valueOfField(field),
          definition: field.first,
        }));
      }
      if (origin.open) return undefined;
      if (!origin.members) return deferredFields(origin);
      return [...origin.members].map(([name, { type, defaultType }]) => ({
        name,
        type,
        defaultType,
        definition: undefined,
      }));
    },
    { initial: () => undefined },
  );

export function namedTupleBase(cls: ClassLiteral): ClassType {
  const fields = namedTupleFieldsOf(cls);
  return tupleClassOf(
    fields ? fixedShape(fields.map(({ type }) => type)) : homogeneousShape(UNKNOWN),
  )!;
}
