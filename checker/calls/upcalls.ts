import type { ClassType, TypedDictSchema, TypedDictType } from "../types/model.js";
import type { Signature } from "../types/signature.js";

/** What calls need to know from the features above them. */
export interface CallUpcalls {
  /** The signatures that replace a class's constructor, as for an enum or a TypedDict. */
  featureConstructor(cls: ClassType): readonly Signature[] | undefined;
  typedDictSchemaOf(type: TypedDictType): TypedDictSchema;
}

export const upcalls = {} as CallUpcalls;
