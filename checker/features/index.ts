export {
  featureConstructor,
  inferFeatureCall,
  inferFeatureCallDeferred,
  refineFeatureCall,
} from "./calls.js";
export {
  checkDataclass,
  converterInputOf as featureWriteType,
  dataclassParamsOf,
  dataclassSlotsOf as featureSlots,
  isFeatureDecorator,
  transformParamsOf,
} from "./dataclass/index.js";
export {
  checkEnumClass,
  enumMembersOf,
  enumMetadataOf,
  exhaustiveEnumMembers,
  hasEnumMembers,
  isEnumClass,
} from "./enum/index.js";
export {
  featureAttribute,
  featureClassMember,
  featureInstanceMember,
  featureMemberNames,
} from "./members.js";
export { checkNamedTupleClass, isNamedTupleClass, namedTupleBase } from "./named-tuple/index.js";
export { isPydanticModel, specializedModelInitializer } from "./pydantic/index.js";
export {
  checkTypedDictClass,
  checkTypedDictDelete,
  expandUnpackedKwargs,
  inferTypedDictDisplay,
  inferTypedDictMerge,
  inferTypedDictStore,
  isReportedDisplay,
  isTypedDictClass,
  spreadSchemaOf,
  typedDictItemType,
  typedDictSchemaOf,
  typedDictSubscript,
} from "./typed-dict/index.js";
