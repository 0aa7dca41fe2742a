export { canReachEnd, isDefinitionReachable, isRangeReachable } from "./reachability.js";
