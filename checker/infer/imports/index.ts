export { inferImportDefinition, inferImportStatement } from "./statements.js";
