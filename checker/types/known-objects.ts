import { assignedValue } from "../binding/definition.js";
import type { Scope } from "../binding/scope.js";
import { interner, key } from "../query/intern.js";
import type { Keyed } from "../query/store.js";
import { instanceOf } from "./classes.js";
import type { DataclassParams, Deprecation, TransformParams } from "./decorator-data.js";
import { type KnownClassName, knownInstance, noneType } from "./known-classes.js";
import { strLiteral } from "./literals.js";
import {
  type AliasType,
  type CallableType,
  type ClassLiteral,
  flagsOf,
  type GenericContext,
  type KnownObjectType,
  type NewTypeInstance,
  type Specialization,
  type Type,
  type TypeVarDeclaration,
  type TypeVarType,
} from "./model.js";
import { signaturesReturnType } from "./callables.js";
import { semantics } from "./semantics.js";
import { fixedTuple } from "./tuples.js";
import { boundTypeVar } from "./typevars.js";

/** Where a variant has `type` or `types`, mappings reach into them. */
export type KnownObject =
  /** The object that `TypeVar("T")` or a type parameter makes. */
  | {
      readonly form: "typevar";
      readonly declaration: TypeVarDeclaration;
      readonly variable?: TypeVarType | undefined;
    }
  /** The object that a `type` statement or `TypeAliasType(...)` makes, perhaps subscripted. */
  | { readonly form: "alias"; readonly type: AliasType; readonly maker?: ClassLiteral | undefined }
  /** The value of `A | B`, `Union[A, B]` or `Optional[A]`: `type` is what it means, `types` its operands. */
  | {
      readonly form: "union";
      readonly type: Type;
      readonly types?: readonly Type[] | undefined;
      readonly invalid?: boolean | undefined;
      /** Set where an unresolved class, as in `Missing[T] | None`, hides variables from `type`. */
      readonly context?: GenericContext | undefined;
    }
  /** The value of `Literal[...]`, `Annotated[...]`, `type[...]`, `Callable[...]`, another subscripted form, or a string that names a type. */
  | {
      readonly form:
        "literal" | "annotated" | "type-of" | "callable" | "subscripted" | "string-annotation";
      readonly type: Type;
    }
  /** The value of `*tuple[...]`, `*Ts` or `Unpack[...]`. */
  | { readonly form: "unpacked"; readonly type: Type }
  /** `Generic[T]` and `Protocol[T]`. */
  | { readonly form: "generic" | "protocol"; readonly context: GenericContext | undefined }
  /** The callable that `NewType(...)` makes. */
  | { readonly form: "newtype"; readonly instance: NewTypeInstance }
  | { readonly form: "sentinel"; readonly name: string; readonly scope: Scope }
  | { readonly form: "deprecated"; readonly deprecation: Deprecation }
  | { readonly form: "dataclass-decorator"; readonly params: DataclassParams }
  | { readonly form: "dataclass-transformer"; readonly params: TransformParams }

  /** `functools.partial(...)`, and its `__call__`: `type` is the callable that remains. */
  | {
      readonly form: "partial" | "partial-call";
      readonly type: CallableType;
      readonly wrapped: Type;
    }
  /** A method implemented in C and bound to `type`, such as `f.__get__` or `"a".startswith`. */
  | { readonly form: "method-wrapper"; readonly name: string; readonly type: Type }
  /** The unbound form, such as `FunctionType.__get__`. */
  | { readonly form: "wrapper-descriptor"; readonly name: string; readonly owner: KnownClassName }
  | { readonly form: "range"; readonly nonEmpty: boolean }
  /** Values of `ty_extensions._internal`. */
  | {
      readonly form: "constraint-set";
      readonly constraints: Keyed;
      /** `always`, `never`, or the text to show. */
      readonly summary: string;
    }
  | { readonly form: "solution"; readonly bindings: readonly (readonly [TypeVarType, Type])[] }
  | { readonly form: "generic-context"; readonly context: GenericContext }
  | { readonly form: "specialization"; readonly specialization: Specialization };

export type KnownObjectOf<
  Form extends KnownObject["form"],
  Variant = KnownObject,
> = Variant extends { readonly form: infer Forms } ? (Form extends Forms ? Variant : never) : never;

const internObject = interner<KnownObjectType>();

export function knownObject(object: KnownObject): KnownObjectType {
  return internObject(key().data(object), (id) => ({
    kind: "known-object",
    id,
    flags: "type" in object ? flagsOf([object.type]) : 0,
    object,
  }));
}

/** The object behind `type`, if it has this form. */
export function asKnownObject<Form extends KnownObject["form"]>(
  type: Type,
  form: Form,
): KnownObjectOf<Form> | undefined {
  return type.kind === "known-object" && type.object.form === form
    ? (type.object as KnownObjectOf<Form>)
    : undefined;
}

/** The ordinary instance type that the object also has. */
export function knownObjectFallback(object: KnownObject): Type {
  switch (object.form) {
    case "typevar":
      return knownInstance(
        object.declaration.varKind === "Self" ? "TypeVar" : object.declaration.varKind,
      );
    case "alias":
      if (object.type.specialization) return knownInstance("GenericAlias");
      return object.maker ? instanceOf(object.maker) : knownInstance("TypeAliasType");
    case "union":
      return knownInstance("UnionType");
    case "literal":
    case "annotated":
    case "type-of":
    case "callable":
    case "subscripted":
    case "unpacked":
      return knownInstance("GenericAlias");
    case "string-annotation":
      return knownInstance("str");
    case "generic":
    case "protocol":
      return knownInstance("_SpecialForm");
    case "newtype":
      return knownInstance("NewType");
    case "sentinel":
      return knownInstance("Sentinel");
    case "deprecated":
      return knownInstance("deprecated");
    case "dataclass-decorator":
      return knownInstance("FunctionType");
    case "dataclass-transformer":
    case "solution":
      return knownInstance("object");

    case "partial":
      return knownInstance("partial", [signaturesReturnType(object.type.signatures)]);
    case "partial-call":
      return knownInstance("MethodWrapperType");
    case "method-wrapper":
      return knownInstance(
        object.name.startsWith("__") ? "MethodWrapperType" : "BuiltinFunctionType",
      );
    case "wrapper-descriptor":
      return knownInstance("WrapperDescriptorType");
    case "range":
      return knownInstance("range");
    case "constraint-set":
      return knownInstance("ConstraintSet");
    case "generic-context":
      return knownInstance("GenericContext");
    case "specialization":
      return knownInstance("Specialization");
  }
}

/** An attribute of a type variable or alias whose value follows from its definition. */
export function definedAttribute(object: KnownObject, name: string): Type | undefined {
  if (object.form === "alias")
    return name === "__name__" && !object.type.specialization
      ? strLiteral(object.type.name)
      : undefined;
  if (object.form !== "typevar") return undefined;
  const { declaration } = object;
  if (name === "__name__") return strLiteral(declaration.name);
  if (name === "__default__" && declaration.definition!.file.pythonVersion >= 313)
    return (
      semantics.defaultOf(boundTypeVar(declaration, undefined)) ?? knownInstance("_NoDefaultType")
    );
  if (declaration.varKind !== "TypeVar") return undefined;
  if (name === "__bound__") return semantics.declaredBounds(declaration).upper ?? noneType();
  return name === "__constraints__"
    ? fixedTuple(semantics.declaredBounds(declaration).constraints ?? [])
    : undefined;
}

/** The NewType that one is declared over. Unlike `newTypeBase`, following it may lead in a circle. */
export function parentNewTypeOf({ definition }: NewTypeInstance): NewTypeInstance | undefined {
  const call = assignedValue(definition);
  const base =
    call?.kind === "Call"
      ? semantics.typeInDefinition(definition, call.arguments.args[1])
      : undefined;
  return base?.kind === "newtype" ? base : undefined;
}
