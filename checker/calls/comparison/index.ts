export { Comparison, type ComparisonFailure } from "./comparison.js";
export { areEqual, areValuesEqual, candidateFinder, finiteValuesOf, valuesOf } from "./equality.js";
export {
  definerOf,
  type EqualityMode,
  type EqualityOperator,
  familyOf,
  payloadOf,
} from "./equality-semantics.js";
export { areIdentical, runtimeTypeOf, singletonOf } from "./identity.js";
export { hasKey } from "./membership.js";
export {
  applyOperator,
  integerValueOf,
  NEGATED,
  REFLECTED,
  type RichOperator,
} from "./operators.js";
export { builtinShapeOf } from "./tuples.js";
