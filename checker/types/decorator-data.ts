import type { Type } from "./model.js";

/** Bits of `FunctionType.decorators`. */
export const Decorated = {
  ClassMethod: 1,
  StaticMethod: 2,
  Overload: 4,
  Abstract: 8,
  Final: 16,
  Override: 32,
  NoTypeCheck: 64,
  TypeCheckOnly: 128,
} as const;

export interface Deprecation {
  readonly message: string | undefined;
}

export interface DataclassParams {
  readonly init: boolean;
  readonly repr: boolean;
  readonly eq: boolean;
  readonly order: boolean;
  readonly unsafeHash: boolean;
  readonly frozen: boolean;
  readonly matchArgs: boolean;
  readonly kwOnly: boolean;
  readonly slots: boolean;
  readonly weakrefSlot: boolean;
  readonly fieldSpecifiers: readonly Type[];
}

/** The arguments of `dataclass_transform`. */
export interface TransformParams {
  readonly eqDefault: boolean;
  readonly orderDefault: boolean;
  readonly kwOnlyDefault: boolean;
  readonly frozenDefault: boolean;
  readonly fieldSpecifiers: readonly Type[];
}

/** What a call of `field()`, or of another field specifier, says about a field. */
export interface FieldOptions {
  readonly defaultType: Type | undefined;
  readonly init: boolean;
  readonly kwOnly: boolean | undefined;
  readonly alias: string | undefined;
  readonly converter: { readonly input: Type; readonly output: Type } | undefined;
}
