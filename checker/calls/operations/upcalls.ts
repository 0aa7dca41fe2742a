import type { Type, TypedDictSchema, TypedDictType } from "../../types/model.js";

/** What operations need from the features above them. */
export interface OperationUpcalls {
  typedDictSchemaOf(type: TypedDictType): TypedDictSchema;
  typedDictItemType(value: TypedDictType, index: Type): Type | undefined;
}

export const upcalls = {} as OperationUpcalls;
