import { UNKNOWN } from "../types/atoms.js";
import { callableType } from "../types/callables.js";
import { identitySpecialized, instanceOf } from "../types/classes.js";
import type { ClassLiteral, Type, TypeVarType } from "../types/model.js";
import { type Parameter, parameter, type Signature, signature } from "../types/signature.js";
import { selfTypeVar } from "../types/typevars.js";

/** The Python versions from which record-like classes get `__match_args__` and `__replace__`. */
export const MATCH_ARGS_VERSION = 310;
export const REPLACE_VERSION = 313;

export function positionalOnly(name: string, type: Type): Parameter {
  return parameter("positional-only", name, type);
}

/** A keyword-only parameter whose default, if it is optional, prints as `...`. */
export function keywordOnly(name: string, type: Type, isOptional: boolean): Parameter {
  return parameter("keyword-only", name, type, { defaultType: isOptional ? UNKNOWN : undefined });
}

export function returning(returnType: Type, parameters: readonly Parameter[]): Signature {
  return signature({ parameters, returnType });
}

/** The `Self` of the methods that are synthesized for a class. */
export function selfOf(cls: ClassLiteral): TypeVarType {
  return selfTypeVar(cls.origin.definition, undefined, instanceOf(identitySpecialized(cls)));
}

/** A synthesized method, which binds its first parameter as a function does. */
export function method(...signatures: Signature[]): Type {
  return callableType(signatures, "function");
}
