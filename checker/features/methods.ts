import { UNKNOWN } from "../types/atoms.js";
import { callableType } from "../types/callables.js";
import type { Type } from "../types/model.js";
import { type Parameter, parameter, type Signature, signature } from "../types/signature.js";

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

/** A synthesized method, which binds its first parameter as a function does. */
export function method(...signatures: Signature[]): Type {
  return callableType(signatures, "function");
}
