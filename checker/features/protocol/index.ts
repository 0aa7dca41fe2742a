export { type ProtocolMember, protocolMembersOf } from "../../relations/index.js";
export { checkConcreteClass } from "./abstract.js";
export { checkProtocolCall, explainNotCheckable, isRuntimeCheckable } from "./calls.js";
export { checkProtocolClass } from "./checks.js";
export { inferProtocolIntrospection } from "./introspection.js";
export { checkDeclaredVariance } from "./variance.js";
