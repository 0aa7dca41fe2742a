export { checkGenericClass } from "./classes.js";
