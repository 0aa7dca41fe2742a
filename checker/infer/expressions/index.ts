export { inferLambdaParameter } from "./lambda.js";
export { inferNamedDefinition } from "./named.js";
