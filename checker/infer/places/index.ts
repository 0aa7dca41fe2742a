export { moduleMember, moduleNames } from "../imports/module-members.js";
export { addBinding, addDeclaration, addDeclaredBinding, expectedTypeOfBinding } from "./bind.js";
export { bindingsOfUse, inferDeleteName, inferGlobalOrNonlocal, inferNameLoad } from "./load.js";
export { knownItemsOf, loadMemberPlace } from "./member-places.js";
export { bindingsBefore, reachableDefinitions, symbolsAtEnd } from "./symbols.js";
export { inferLoopHeader, inferNestedBindings } from "./synthetic.js";
