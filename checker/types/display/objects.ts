import { knownObjectFallback, type KnownObject } from "../known-objects.js";
import type { Type } from "../model.js";
import { knownClassOfInstance } from "../known-classes.js";
import { isClassType } from "../classes.js";
import { instanceTypeOf } from "../meta.js";
import { membersOf } from "../union.js";
import { quoteString } from "./literals.js";
import type { Printer } from "./printer.js";

function describeWrapperOwner(printer: Printer, owner: Type): string {
  if (owner.kind === "function") return `function '${owner.name}'`;
  if (owner.kind === "str-literal") return `string '${quoteString(owner.value).slice(1, -1)}'`;
  if (owner.kind !== "property") return printer.type(owner);
  const cls =
    owner.cls?.kind === "class" && owner.cls.file.moduleName === "enum"
      ? "enum.property"
      : "property";
  return owner.getter?.kind === "function" ? `${cls} '${owner.getter.name}'` : `${cls} object`;
}

/** `type[None]` and `type[object]` simplify to other types, but print as they were written. */
function spellTypeOf(printer: Printer, type: Type): string {
  if (knownClassOfInstance(type) === "type") return "type[object]";
  const isSimplified = type.kind === "never" || membersOf(type).some(isClassType);
  const instance = isSimplified ? instanceTypeOf(type) : undefined;
  return instance ? `type[${printer.type(instance)}]` : printer.type(type);
}

export function printKnownObject(printer: Printer, object: KnownObject): string {
  switch (object.form) {
    case "alias":
      return object.type.specialization
        ? `<type alias '${printer.type(object.type)}'>`
        : "TypeAliasType";
    case "union":
      return object.invalid
        ? "<types.UnionType special-form>"
        : `<types.UnionType special-form '${printer.type(object.type)}'>`;
    case "literal":
    case "subscripted":
      return `<special-form '${printer.type(object.type)}'>`;
    case "type-of":
      return `<special-form '${spellTypeOf(printer, object.type)}'>`;
    case "unpacked":
      return `<special-form '*${printer.type(object.type)}'>`;
    case "annotated":
      return `<special-form 'typing.Annotated[${printer.type(object.type)}, <metadata>]'>`;
    case "callable":
      return `<Callable special-form '${printer.type(object.type)}'>`;
    case "generic":
    case "protocol": {
      const variables =
        object.context?.variables.map((variable) => variable.declaration.name) ?? [];
      return `<special-form 'typing.${object.form === "generic" ? "Generic" : "Protocol"}[${variables.join(", ")}]'>`;
    }
    case "newtype":
      return `<NewType pseudo-class '${object.instance.name}'>`;
    case "sentinel":
      return object.name;
    case "deprecated":
      return "warnings.deprecated";
    case "dataclass-decorator":
      return "<decorator produced by dataclass-like function>";
    case "dataclass-transformer":
      return "<decorator produced by typing.dataclass_transform>";
    case "partial":
      return `partial[${printer.type(object.type)}]`;
    case "partial-call":
      return printer.type(object.type);
    case "method-wrapper":
      return `<method-wrapper '${object.name}' of ${describeWrapperOwner(printer, object.type)}>`;
    case "wrapper-descriptor":
      return `<wrapper-descriptor '${object.name}' of '${object.owner === "FunctionType" ? "function" : object.owner}' objects>`;
    case "constraint-set":
      if (object.summary === "always") return "ConstraintSet[Literal[True]]";
      return `ConstraintSet[${object.summary === "never" ? "Literal[False]" : object.summary}]`;
    case "solution": {
      const pairs = object.bindings.map(
        ([variable, type]) => `${variable.declaration.name}=${printer.type(type)}`,
      );
      return `Solution[${pairs.join(", ")}]`;
    }
    case "generic-context":
      return `ty_extensions._internal.GenericContext[${printer.list(object.context.variables)}]`;
    case "specialization": {
      const { context, types } = object.specialization;
      const pairs = context.variables.map(
        (variable, at) => `${printer.type(variable)} = ${printer.type(types[at])}`,
      );
      return `ty_extensions._internal.Specialization[${pairs.join(", ")}]`;
    }
    case "typevar":
    case "string-annotation":
    case "range":
      return printer.type(knownObjectFallback(object));
  }
}
