export { inferAnnotation } from "./annotation.js";
export { inferTypeExpression } from "./evaluate.js";
export { typeFromValue } from "./names.js";
export { checkQualifiers } from "./qualifiers.js";
export { selfOf } from "./self.js";
export { inferTypeFormValue } from "./type-form.js";
export { unionOfTypeValues } from "./union-values.js";
export { inferTypeSubscriptValue } from "./value-forms.js";
