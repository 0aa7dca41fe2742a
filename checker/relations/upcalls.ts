import type { Scope } from "../binding/scope.js";
import type { Lookup } from "../types/lookup.js";
import type {
  CallableType,
  ClassLiteral,
  ClassType,
  Truthiness,
  Type,
  TypedDictSchema,
  TypedDictType,
} from "../types/model.js";
import type { Signature } from "../types/signature.js";

/** What relations ask of higher layers. `checker/wiring/relations.ts` supplies it. */
export interface RelationUpcalls {
  mroOf(cls: ClassType): readonly Type[];
  explicitBasesOf(cls: ClassLiteral): readonly Type[];
  baseSpecialization(cls: ClassType, base: ClassLiteral): ClassType | undefined;
  hasDynamicBase(cls: ClassType): boolean;
  canCoexistInMro(left: ClassType, right: ClassType): boolean;

  memberOf(type: Type, name: string, policy?: number): Lookup;
  classMemberOf(cls: ClassType, name: string, policy?: number): Lookup;
  ownClassMember(cls: ClassType, name: string): Lookup;
  instanceMemberOf(cls: ClassType, name: string): Lookup;
  descriptorGet(attribute: Type, instance: Type | undefined, owner: Type): Type | undefined;
  /** The names that a class body binds or declares in reachable code. */
  namesInBody(body: Scope): readonly string[];

  /** A dataclass whose fields cannot be assigned. */
  isFrozen(cls: ClassLiteral): boolean;
  /** Undefined if it is not known which names are aliases. */
  enumMembersOf(cls: ClassLiteral): readonly string[] | undefined;

  asCallables(type: Type): readonly CallableType[] | undefined;
  bindSignatures(signatures: readonly Signature[], receiver: Type): readonly Signature[];
  /** What a call with these positional arguments returns, or undefined if it fails. */
  tryCall(callee: Type, args: readonly Type[]): Type | undefined;
  truthinessOf(type: Type): Truthiness;

  typedDictSchemaOf(type: TypedDictType): TypedDictSchema;
  /** The type that a value such as `int | None` denotes. */
  typeFromValue(value: Type): Type | undefined;
}

export const upcalls = {} as RelationUpcalls;
