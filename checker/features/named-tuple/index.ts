export { checkNamedTupleClass } from "./checks.js";
export {
  isNamedTupleClass,
  namedTupleAncestorOf,
  namedTupleBase,
  namedTupleFieldsOf,
} from "./fields.js";
export {
  inferCollectionsNamedTuple,
  inferNamedTupleTypes,
  inferTypingNamedTuple,
} from "./functional.js";
export { NAMED_TUPLE_MEMBERS, namedTupleClassMember, namedTupleInstanceMember } from "./members.js";
