export { applyDecorator } from "./apply-decorator.js";
export { uncheckedRangeOf, undecoratedFunction } from "./decorators.js";
export { inferFunctionDefinition, inferFunctionTypeParamsScope } from "./definition.js";
export { declaredSignatures, type Overloads, overloadsOf } from "./overloads.js";
export { inferParameterDefinition, parameterDefault } from "./parameters.js";
export { declaredReturnType, inferFunctionDeferred } from "./annotations.js";
export { ownSignatureOf } from "./signatures.js";
