export { inferAnnotatedDefinition } from "./annotated.js";
export {
  inferAssignmentDeferred,
  inferAssignmentDefinition,
  inferDictKeyDefinition,
} from "./assignments.js";
export { inferAugmentedDefinition } from "./augmented.js";
export { inferExceptDefinition } from "./exceptions.js";
export { inferIterationDefinition, inferWithDefinition } from "./loops.js";
