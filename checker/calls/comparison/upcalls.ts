import type {
  ClassLiteral,
  EnumLiteralType,
  Type,
  TypedDictSchema,
  TypedDictType,
} from "../../types/model.js";

/** What comparisons need to know of the features above them. */
export interface ComparisonUpcalls {
  /** The literal from which the member's data type made it, unless user code may have changed it. */
  enumPayload(member: EnumLiteralType): Type | undefined;
  /** Members with different names are different objects. */
  hasDistinctMembers(cls: ClassLiteral): boolean;
  typedDictSchemaOf(type: TypedDictType): TypedDictSchema;
}

export const upcalls = {} as ComparisonUpcalls;
