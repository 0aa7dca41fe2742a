import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { writtenSignatureOf } from "../../infer/functions/signatures.js";
import { classOfDefinition } from "../../types/classes.js";
import type { TypeVarType } from "../../types/model.js";
import { receiverKindOf } from "../../infer/functions/decorators.js";

/** `self: C[...]` sets the class's variables, so it cannot be written in terms of them, except as they are. */
export function checkInitReceiver(cx: Inference, definition: FunctionDefinition): void {
  if (definition.node.name.text !== "__init__" || !receiverKindOf(definition)) return;
  const cls = classOfDefinition(definition.scope.definition!);
  const { annotation } = definition.node.parameters.items[0];
  const { type } = writtenSignatureOf(definition).parameters[0];
  if (
    !annotation ||
    type.kind !== "instance" ||
    type.cls.kind !== "generic-alias" ||
    type.cls.origin !== cls
  )
    return;
  const { context, types } = type.cls.specialization;
  const displaced = types.find(
    (argument, at) =>
      argument !== context.variables[at] && context.variables.includes(argument as TypeVarType),
  );
  if (displaced?.kind !== "typevar") return;
  cx.report(
    "invalid-type-form",
    annotation,
    `Class-scoped type variable \`${displaced.declaration.name}\` cannot stand for another in the \`self\` annotation of \`__init__\``,
  ).help("Use a type variable that is scoped to the method");
}
