export { inferClassMakingCall } from "./class-making-call.js";
export {
  decoratorTypes,
  deferredType,
  inferClassDeferred,
  inferClassDefinition,
  inferClassTypeParamsScope,
} from "./definition.js";
export { inferClassMakingCallDeferred } from "./dynamic.js";
export {
  checkFinalBase,
  checkInstanceLayout,
  checkOrderingRoot,
  reportMetaclassConflict,
  reportUnsupportedBase,
} from "./hierarchy-reports.js";
export { checkInheritedArguments } from "./inherited-arguments.js";
