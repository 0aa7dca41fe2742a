import type { ClassType, Type, TypedDictSchema } from "../types/model.js";
import type { Signature } from "../types/signature.js";

/** What calls need to know from the features above them. */
export interface CallUpcalls {
  /** The signatures that replace a class's constructor, as for an enum or a TypedDict. */
  featureConstructor(cls: ClassType): readonly Signature[] | undefined;
  /** The items that `**value` supplies, if the value is made of TypedDicts. */
  spreadSchemaOf(type: Type): TypedDictSchema | undefined;
}

export const upcalls = {} as CallUpcalls;
