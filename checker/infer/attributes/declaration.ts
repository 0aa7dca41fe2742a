import { classOfMethod, type Scope } from "../../binding/scope.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Qualifier } from "../../types/lookup.js";
import type { Inference } from "../context.js";
import { receiverOf } from "../places/implicit-attributes.js";
import { declaredType } from "../regions.js";
import { checkFinalWrite } from "./final.js";
import { storeAttribute } from "./store.js";

/** The method whose `self` or `cls` the name refers to in this scope, if it refers to one. */
function methodReceiving(from: Scope, name: string): Scope | undefined {
  let scope: Scope | undefined = from;
  for (; scope; scope = scope.parent) {
    const place = scope.kind === "class" && scope !== from ? undefined : scope.places.get(name);
    if (place?.isGlobal) return undefined;
    if (place?.isLocal) break;
  }
  if (!scope || !classOfMethod(scope) || scope.node.kind !== "FunctionDef") return undefined;
  const isReceiver =
    scope.node.parameters.items[0]?.name.text === name && scope.node.name.text !== "__new__";
  return isReceiver && receiverOf(scope) ? scope : undefined;
}

/** Only the attributes of a method's receiver can be annotated. */
export function isDeclarableAttribute(cx: Inference, { value }: ast.Attribute): boolean {
  return value.kind === "Name" && methodReceiving(cx.scope, value.name) !== undefined;
}

/** `self.size: int = 0` has checked its value. What remains is whether it may assign here. */
export function checkDeclaredAttribute(
  cx: Inference,
  target: ast.Attribute,
  { value }: ast.AnnAssign,
): void {
  const receiver = cx.infer(target.value);
  if (!value) return;
  const definition = cx.index.definitionOf(target);
  const qualifiers = (definition && declaredType(definition)?.qualifiers) ?? 0;
  if (qualifiers & Qualifier.Final && checkFinalWrite(cx, target, receiver, undefined)) return;
  // A nested function declares nothing for the class, so there is no attribute to check.
  if (classOfMethod(cx.scope)) storeAttribute(cx, target, receiver, () => UNKNOWN);
}
