export { declaredBounds, defaultOf, hasDefault } from "./bounds.js";
export { newTypeBase } from "./new-type.js";
export {
  inferTypeParameterDeferred,
  inferTypeParameterDefinition,
  inferTypeParams,
  typeParamsContext,
} from "./type-parameters.js";
export { inferTypingCall, inferTypingCallDeferred } from "./typing-calls.js";
