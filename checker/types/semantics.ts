import type { Definition } from "../binding/definition.js";
import type { PythonFile } from "../binding/python-file.js";
import type { Scope } from "../binding/scope.js";
import type { Expr } from "../syntax/ast.js";
import type { Annotation, Lookup } from "./lookup.js";
import type {
  ClassLiteral,
  ClassType,
  FunctionType,
  GenericContext,
  NewTypeInstance,
  TupleShape,
  Type,
  TypeVarBounds,
  TypeVarDeclaration,
  TypeVarType,
  Variance,
} from "./model.js";
import type { Signature } from "./signature.js";

/**
 * Types, relations, members and inference are mutually recursive. This is the knot: what a lower
 * layer may ask of a higher one. `checker/wiring` supplies it.
 */
export interface Semantics {
  // Relations.
  /** Whether a union that has `kept` can drop `candidate`. */
  isRedundantWith(candidate: Type, kept: Type): boolean;
  isSubtypeOf(source: Type, target: Type): boolean;
  isAssignableTo(source: Type, target: Type): boolean;
  isDisjointFrom(left: Type, right: Type): boolean;
  /** Declared, or inferred from the class or alias that binds the variable. */
  varianceOf(variable: TypeVarType): Variance;

  // Classes.
  classCategory(cls: ClassLiteral): "nominal" | "protocol" | "typed-dict";
  genericContextOf(cls: ClassLiteral): GenericContext | undefined;
  /** Decorated `@final`, or an enum with members. */
  isFinalClass(cls: ClassLiteral): boolean;
  metaclassOf(cls: ClassType): Type;
  /** The elements of a tuple, or of an instance of a subclass of `tuple`. */
  tupleShapeOf(type: Type): TupleShape | undefined;
  /** The names of an enum's members without aliases, if they are all the values that it can have. */
  exhaustiveEnumMembers(cls: ClassLiteral): readonly string[] | undefined;
  /** The method's signatures without their first parameter. */
  boundSignatures(fn: FunctionType, receiver: Type): readonly Signature[];

  // Parts of definitions that are inferred on demand.
  declaredSignatures(fn: FunctionType): readonly Signature[];
  parameterDefault(parameter: Definition): Type;
  declaredBounds(declaration: TypeVarDeclaration): TypeVarBounds;
  /** In the form of a type argument, and in terms of the other variables of the same binder. */
  defaultOf(variable: TypeVarType): Type | undefined;
  aliasContext(alias: Definition): GenericContext | undefined;
  /** In terms of the alias's own type parameters. */
  aliasValue(alias: Definition): Type;
  newTypeBase(type: NewTypeInstance): Type;

  // Inference.
  bindingType(definition: Definition): Type;
  declaredType(definition: Definition): Annotation | undefined;
  /** The type of an expression that is part of the definition, deferred or not. */
  typeInDefinition(definition: Definition, expr: Expr): Type;

  // Places.
  /** The `class` statement for `name` that is in force at the end of a stub. */
  topLevelClass(file: PythonFile, name: string): ClassLiteral | undefined;
  /** What `from file import name` finds in the file itself. */
  importedSymbol(file: PythonFile, name: string): Lookup;
  /** The name at the end of a scope: its declaration if it has one, and else its bindings. */
  symbolAtEnd(scope: Scope, name: string): Lookup;
  /** The same from the declarations alone, and from the bindings alone. */
  declarationAtEnd(scope: Scope, name: string): Lookup;
  bindingAtEnd(scope: Scope, name: string): Lookup;
  /** The attribute as the methods of a class body declare or assign it, through `self` or `cls`. */
  implicitAttribute(classBody: Scope, name: string, receiver: "self" | "cls"): Lookup;
}

export const semantics = {} as Semantics;
