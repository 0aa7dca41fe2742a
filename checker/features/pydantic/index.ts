export { checkModelCall } from "./constructor.js";
export { modelClassMember, specializedModelInitializer } from "./members.js";
export { isModel as isPydanticModel } from "./model.js";
