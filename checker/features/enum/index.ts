export {
  enumAttributeExcluding,
  enumClassMember,
  enumInstanceAttribute,
  enumLookupSignature,
  isEnumLookup,
} from "./attributes.js";
export { checkEnumClass } from "./checks.js";
export { inferFunctionalEnum } from "./functional.js";
export { isEnumClass, userHook as enumHook } from "./hooks.js";
export {
  enumMembersOf,
  type EnumMetadata,
  enumMetadataOf,
  exhaustiveEnumMembers,
  hasEnumMembers,
} from "./metadata.js";
