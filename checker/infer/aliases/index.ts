export { inferExplicitAlias } from "./explicit.js";
export {
  aliasContext,
  aliasValue,
  inferTypeAliasDefinition,
  inferTypeAliasScope,
} from "./statement.js";
