export { augmentedAttribute } from "./augmented.js";
export { inferAttributeDelete } from "./delete.js";
export { checkFinalWrite } from "./final.js";
export { inferAttributeLoad, loadAttribute } from "./load.js";
export { inferAttributeStore, reportUnassignableAttribute, storeAttribute } from "./store.js";
