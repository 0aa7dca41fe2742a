import { defaultSpecialization, genericContext } from "../../types/generics.js";
import { collectTypeVars } from "../../types/mapper.js";
import { type GenericContext, Holds, type Type } from "../../types/model.js";
import { specialize } from "../../types/substitute.js";

/** The variables that `Alias = ...` or `Alias: TypeAlias = ...` binds in this value, in order. */
export function implicitContextOf(type: Type): GenericContext | undefined {
  if (!(type.flags & Holds.TypeVar)) return undefined;
  return genericContext(
    collectTypeVars(type).filter(
      ({ binder }) => binder?.kind === "assignment" || binder?.kind === "annotated-assignment",
    ),
  );
}

/** What a generic alias means without arguments. */
export function withDefaultArguments(type: Type): Type {
  const context = implicitContextOf(type);
  return context ? specialize(type, defaultSpecialization(context)) : type;
}
