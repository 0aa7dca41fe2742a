export { checkModelCall } from "./constructor.js";
export { modelClassMember } from "./members.js";
export { isModel as isPydanticModel } from "./model.js";
