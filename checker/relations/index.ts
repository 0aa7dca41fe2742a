export {
  type Alternative,
  alternativesOf,
  type VariableBounds,
} from "./constraints/alternatives.js";
export { isConsistent, isSatisfiable } from "./constraints/consistency.js";
export {
  ALWAYS,
  both,
  type ConstraintSet,
  either,
  UNSATISFIABLE,
} from "./constraints/constraint-set.js";
export { constraintSetOperation } from "./constraints/values.js";
export { isDisjointFrom } from "./disjoint.js";
export { someMemberType } from "./gradual-members.js";
export {
  explainInconsistent,
  explainNotSubtype,
  explainUnassignable,
  isAssignableTo,
  isEquivalentTo,
  isRedundantWith,
  isSubtypeOf,
  whenAssignable,
} from "./predicates.js";
export { readTypeOf, unboundMethodOf, writeTypeOf } from "./protocols/access.js";
export { type ProtocolMember, protocolMembersOf } from "./protocols/members.js";
export { metaProtocolMember } from "./protocols/meta-protocol.js";
export { mayAskLessThanItsArguments } from "./protocols/satisfy.js";
export { isSingleton, isSingleValued } from "./singletons.js";
export { varianceIn, varianceInClass, varianceOf } from "./variance.js";
