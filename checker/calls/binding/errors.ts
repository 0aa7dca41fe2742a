import type { Type, TypeVarType } from "../../types/model.js";
import type { Parameter, Signature } from "../../types/signature.js";
import type { Argument } from "../arguments.js";
import type { CallResult } from "../call.js";

export type BindingError =
  | {
      readonly kind: "missing";
      readonly parameters: readonly Parameter[];
      readonly paramSpec?: TypeVarType | undefined;
    }
  | {
      readonly kind: "too-many";
      readonly arg: Argument;
      readonly expected: number;
      readonly provided: number;
    }
  | { readonly kind: "unknown-name"; readonly arg: Argument; readonly name: string | undefined }
  | { readonly kind: "positional-only"; readonly arg: Argument; readonly parameter: Parameter }
  | { readonly kind: "already-assigned"; readonly arg: Argument; readonly parameter: Parameter }
  | {
      readonly kind: "wrong-type";
      readonly arg: Argument;
      readonly parameter: Parameter;
      readonly expected: Type;
      readonly actual: Type;
      /** The value is one that an open TypedDict may hold beyond its known items. */
      readonly isExtraItem?: boolean | undefined;
    }
  | { readonly kind: "wrong-key"; readonly arg: Argument; readonly actual: Type }
  | {
      readonly kind: "violated-bound";
      readonly arg: Argument;
      readonly variable: TypeVarType;
      readonly actual: Type;
    }
  /** An error in the arguments that `*args: P.args, **kwargs: P.kwargs` pass on to `target`. */
  | { readonly kind: "forwarded"; readonly error: BindingError; readonly target: Signature }
  | { readonly kind: "top-callable" }
  /** A failure inside a method that is implemented in C, such as a property's `__get__`. */
  | { readonly kind: "internal"; readonly message: string }
  | { readonly kind: "nested"; readonly call: CallResult };
