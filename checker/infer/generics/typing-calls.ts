import type { Definition } from "../../binding/definition.js";
import { assignmentOfCall } from "../../features/type-name.js";
import type * as ast from "../../syntax/ast.js";
import { knownObject } from "../../types/known-objects.js";
import type { ClassLiteral, Type } from "../../types/model.js";
import { inferAliasCall, inferAliasCallValue } from "../aliases/alias-call.js";
import type { Inference } from "../context.js";
import { inferDefinition } from "../regions.js";
import { inferTypeFormCall } from "../type-expressions/type-form.js";
import { inferBoundsAndDefault } from "./bounds.js";
import { inferLegacyVariable } from "./legacy.js";
import { inferNewType, inferNewTypeBase } from "./new-type.js";

/** The calls that define a type or a type variable. Undefined for any other call. */
export function inferTypingCall(cx: Inference, call: ast.Call, callee: Type): Type | undefined {
  if (callee.kind === "special-form")
    return callee.name === "TypeForm" ? inferTypeFormCall(cx, call) : undefined;
  if (callee.kind !== "class") return undefined;
  switch (callee.known) {
    case "TypeVar":
    case "ParamSpec":
    case "TypeVarTuple":
      return inferLegacyVariable(cx, call, callee, callee.known);
    case "NewType":
      return inferNewType(cx, call, callee);
    case "TypeAliasType":
      return inferAliasCall(cx, call, callee);
    default:
      return isSentinelClass(callee) ? inferSentinel(cx, call) : undefined;
  }
}

export function inferTypingCallDeferred(
  cx: Inference,
  definition: Definition,
  call: ast.Call,
): void {
  const made = inferDefinition(definition).typeOf(call);
  if (made.kind !== "known-object") return;
  const { object } = made;
  if (object.form === "typevar" && object.declaration.definition === definition)
    inferBoundsAndDefault(cx, object.declaration);
  else if (object.form === "newtype" && object.instance.definition === definition)
    inferNewTypeBase(cx, definition, call);
  else if (object.form === "alias" && object.type.definition === definition)
    inferAliasCallValue(cx, definition, call);
}

function isSentinelClass({ known, name, file }: ClassLiteral): boolean {
  const { moduleName } = file;
  return (
    known === "Sentinel" ||
    (name === "sentinel" && (moduleName === "builtins" || moduleName === "typing_extensions"))
  );
}

/** `MISSING = Sentinel("MISSING")` is a type of its own, outside functions and with literal arguments. */
function inferSentinel(cx: Inference, call: ast.Call): Type | undefined {
  const definition = assignmentOfCall(cx, call);
  const { args, keywords } = call.arguments;
  const nodes = [...args, ...keywords.map(({ value }) => value)];
  const isPlain =
    args.length > 0 &&
    nodes.length <= 2 &&
    keywords.every(({ name }) => name?.text === "repr") &&
    nodes.every(
      (node, at) => node.kind === "StringLiteral" || (at > 0 && node.kind === "NoneLiteral"),
    );
  if (!definition || definition.scope.isFunctionLike || !isPlain) return undefined;
  for (const node of nodes) cx.infer(node);
  return knownObject({ form: "sentinel", name: definition.place.name!, scope: definition.scope });
}
