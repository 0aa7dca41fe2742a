export {
  type AbstractMethod,
  abstractMethodsOf,
  abstractReasonOf,
  trivialBodyOf,
} from "./abstract-methods.js";
export { allMembers } from "./all-members.js";
export {
  basesArgumentOf,
  basesInSequence,
  explicitBasesOf,
  inheritanceCycleOf,
  isForm,
  isProtocolBase,
  isSubscriptedGeneric,
  resolveBase,
  type WrittenBase,
  writtenBasesOf,
} from "./hierarchy/bases.js";
export {
  areRelated,
  canCoexistInMro,
  type DisjointBase,
  disjointBaseOf,
} from "./hierarchy/layout.js";
export {
  customMetaclassOf,
  type MetaclassCandidate,
  metaclassChoiceOf,
  metaclassOf,
} from "./hierarchy/metaclass.js";
export {
  ancestorsOf,
  baseSpecialization,
  hasDynamicBase,
  inheritsKnownClass,
  isSubclassOf,
  mroErrorOf,
  mroOf,
} from "./hierarchy/mro.js";
export { slotsOf } from "./hierarchy/slots.js";
export {
  classCategory,
  classDecoratorsOf,
  classKeyword,
  genericContextOf,
  isFinalClass,
  knownDecoratorPosition,
  tupleShapeOf,
} from "./hierarchy/traits.js";
export { classMemberOf, instanceMemberOf, memberAlong } from "./lookup/class-members.js";
export {
  type AccessFailure,
  descriptorGet,
  isDataDescriptor,
  methodKindOf,
} from "./lookup/descriptors.js";
export { assignmentNarrows, memberOf, readAttribute, staticMember } from "./lookup/member.js";
export { storedByMetaclass } from "./lookup/metaclass-members.js";
export { hasValueInBody, ownClassMember, ownInstanceMember } from "./lookup/own-members.js";
export { bindAttributeSelf, hasNoStorage, isSlotAccess } from "./lookup/precedence.js";
export { superSearchOf } from "./lookup/super.js";
export { allowingForSubclasses } from "./lookup/widening.js";
export { orderingRootOf } from "./lookup/total-ordering.js";
export {
  isClassObject,
  memberOfTypeOf,
  positiveMembersOf,
  storedOnClassObject,
  storedOnInstance,
} from "./lookup/type-members.js";
