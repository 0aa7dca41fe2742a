export { awaitedType, awaitOutcome, generatorTypesOf, type GeneratorTypes } from "./await.js";
export { binaryOperation, dunderOfOperator, unaryOperation } from "./operators.js";
export { enterContext, mayExitSwallow } from "./context-manager.js";
export { dunderTypeOf, faultOf, type Report } from "./dunders.js";
export { iterate, type Iteration } from "./iteration.js";
export { type SubscriptOutcome, subscriptOutcome, subscriptType } from "./subscript.js";
export { checkTruthiness, lengthOf, truthinessOf } from "./truthiness.js";
export { elementAt, elementsAtLength, splitShape } from "./shapes.js";
export { MAX_STRING_LENGTH } from "./constant-folding.js";
