import { aliasContext, aliasValue } from "../infer/aliases/index.js";
import { declaredSignatures, parameterDefault } from "../infer/functions/index.js";
import { declaredBounds, defaultOf, newTypeBase } from "../infer/generics/index.js";
import { semantics } from "../types/semantics.js";

export function connectAnnotations(): void {
  semantics.declaredSignatures = declaredSignatures;
  semantics.parameterDefault = parameterDefault;
  semantics.declaredBounds = declaredBounds;
  semantics.defaultOf = defaultOf;
  semantics.aliasContext = aliasContext;
  semantics.aliasValue = aliasValue;
  semantics.newTypeBase = newTypeBase;
}
