import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { writtenSignatureOf } from "../../infer/functions/signatures.js";
import { varianceIn } from "../../relations/index.js";
import { callableType } from "../../types/callables.js";
import { classOfDefinition } from "../../types/classes.js";
import type { ClassLiteral, TypeVarType } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { updateSignature } from "../../types/signature.js";
import { receiverKindOf } from "../../infer/functions/decorators.js";

/** Checks how a method uses the type variables of its class. */
export function checkGenericMethod(cx: Inference, definition: FunctionDefinition): void {
  if (!receiverKindOf(definition)) return;
  const cls = classOfDefinition(definition.scope.definition!);
  const variables = semantics.genericContextOf(cls)?.variables;
  const name = definition.node.name.text;
  if (!variables || name === "__new__") return;
  if (name === "__init__") checkInitReceiver(cx, definition, cls);
  else checkVariadicVariance(cx, definition, variables);
}

/** `self: C[...]` sets the class's variables, so it cannot be written in terms of them, except as they are. */
function checkInitReceiver(cx: Inference, definition: FunctionDefinition, cls: ClassLiteral): void {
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

/** A ParamSpec or TypeVarTuple that is declared covariant or contravariant must be used so. */
function checkVariadicVariance(
  cx: Inference,
  definition: FunctionDefinition,
  variables: readonly TypeVarType[],
): void {
  for (const variable of variables) {
    const { variance: declared, varKind, name } = variable.declaration;
    if (varKind === "TypeVar" || !declared || declared === "invariant") continue;
    const signature = writtenSignatureOf(definition);
    const bound = callableType([
      updateSignature(signature, { parameters: signature.parameters.slice(1) }),
    ]);
    const used = varianceIn(bound, variable);
    if (used === declared || used === "bivariant") continue;
    cx.report(
      "invalid-generic-class",
      definition.node.name,
      `${varKind} \`${name}\` is declared as ${declared}, but method \`${definition.node.name.text}\` requires it to be ${used}`,
    );
  }
}
