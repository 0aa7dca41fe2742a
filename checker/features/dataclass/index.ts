export { refineDataclassCall } from "./calls.js";
export { checkDataclass } from "./checks.js";
export {
  converterInputOf,
  DATACLASS_MEMBERS,
  dataclassClassMember,
  dataclassInstanceMember,
  dataclassSlotsOf,
} from "./members.js";
export { dataclassParamsOf, isFeatureDecorator, transformParamsOf } from "./params.js";
