export { inferAnnotation } from "./annotation.js";
export { inferTypeExpression } from "./evaluate.js";
export { typeFromValue } from "./names.js";
export { checkQualifiers } from "./qualifiers.js";
export { selfOf } from "./self.js";
export { inferTypeFormValue } from "./type-form.js";
export { inferTypeSubscriptValue, unionOfTypeValues } from "./value-forms.js";
