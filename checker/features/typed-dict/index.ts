export { typedDictsIn } from "./alternatives.js";
export { checkTypedDictClass } from "./checks.js";
export { inferDictCallAsTypedDict, inferTypedDictConstructor } from "./constructor.js";
export { inferTypedDictDisplay, inferTypedDictMerge } from "./display.js";
export { inferFunctionalTypedDict, inferTypedDictTypes } from "./functional.js";
export { expandUnpackedKwargs } from "./kwargs.js";
export { inferTypedDictMethodCall } from "./method-calls.js";
export {
  constructorSignatures,
  TYPED_DICT_METHODS,
  typedDictAttribute,
  typedDictClassMember,
} from "./methods.js";
export { isReportedDisplay } from "./reports.js";
export { isTypedDictClass, typedDictSchemaOf } from "./schema.js";
export { spreadSchemaOf } from "./spread.js";
export {
  checkTypedDictDelete,
  inferTypedDictStore,
  typedDictItemType,
  typedDictSubscript,
} from "./subscripts.js";
