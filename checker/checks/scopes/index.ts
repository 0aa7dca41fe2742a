export { checkFinalsHaveValues as checkScope } from "./final-values.js";
