export { type Argument, argument, contextualArgument, typeOfArgument } from "./arguments.js";
export { asCallables } from "./as-callable.js";
export type { Binding } from "./binding/binding.js";
export { mappingItemsOf } from "./binding/unpacking.js";
export { callDunder, CallResult, callType, type DunderResult } from "./call.js";
export { checkDeprecated } from "./deprecation.js";
export { bindSignatures, boundSignatures } from "./receiver.js";
export { type Expectation, expectationOf, typeArgumentsFromContext } from "./solver/expected.js";
export { solveTypeVars } from "./solver/solve.js";
