export { augmentedAttribute } from "./augmented.js";
export { checkDeclaredAttribute, isDeclarableAttribute } from "./declaration.js";
export { inferAttributeDelete } from "./delete.js";
export { inferAttributeLoad, loadAttribute } from "./load.js";
export { inferAttributeStore, reportUnassignableAttribute, storeAttribute } from "./store.js";
