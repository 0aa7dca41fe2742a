import type { Definition } from "../binding/definition.js";
import type { Scope } from "../binding/scope.js";
import type { Expr } from "../syntax/ast.js";
import type { Lookup } from "../types/lookup.js";
import type {
  ClassLiteral,
  ClassType,
  FunctionType,
  GenericContext,
  ModuleType,
  Type,
} from "../types/model.js";

/** What member lookup asks of the layers above it. */
export interface MemberUpcalls {
  /** The type of a base or keyword of a class, or of the bases argument of a call that makes one. */
  deferredType(definition: Definition, expr: Expr): Type;
  /** Known without applying the decorators. */
  decoratorTypes(definition: Definition): readonly Type[];
  typeParamsContext(definition: Definition): GenericContext | undefined;
  overloadsOf(fn: FunctionType): {
    readonly overloads: readonly FunctionType[];
    readonly implementation: FunctionType | undefined;
  };
  /** The type of an expression in the body of a function. */
  typeInBody(fn: FunctionType, expr: Expr): Type;
  augmentedAttribute(body: Scope, name: string, receiver: "self" | "cls"): Type | undefined;
  moduleMember(module: ModuleType, name: string): Lookup;
  moduleNames(module: ModuleType): readonly string[];

  featureClassMember(cls: ClassType, name: string, fromBody: Lookup): Lookup;
  featureInstanceMember(cls: ClassType, name: string, fromBody: Lookup): Lookup;
  featureAttribute(type: Type, name: string): Lookup | undefined;
  featureMemberNames(cls: ClassLiteral): readonly string[];
  featureSlots(cls: ClassLiteral): readonly string[] | undefined;
  /** The `__init__` of a generic alias, where it is more than that of the class specialized. */
  specializedInitializer(cls: ClassType): Type | undefined;
  namedTupleBase(cls: ClassLiteral): ClassType;
  hasEnumMembers(cls: ClassLiteral): boolean;
}

export const upcalls = {} as MemberUpcalls;
