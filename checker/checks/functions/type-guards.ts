import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { declaredReturnType } from "../../infer/functions/annotations.js";
import { receiverKindOf } from "../../infer/functions/decorators.js";
import { writtenSignatureOf } from "../../infer/functions/signatures.js";
import { isAssignableTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { showTogether } from "../../types/display.js";
import { isPositional } from "../../types/signature.js";

/** A type guard narrows its first argument, and `TypeIs` only to something that it can be. */
export function checkTypeGuard(cx: Inference, definition: FunctionDefinition): void {
  const returned = declaredReturnType(definition);
  const guard = returned && resolveAlias(returned);
  if (guard?.kind !== "type-guard") return;
  const report = (message: string): void =>
    void cx.report("invalid-type-guard-definition", definition.node.returns!, message);
  const subject = writtenSignatureOf(definition).parameters[receiverKindOf(definition) ? 1 : 0];
  if (!subject || !isPositional(subject))
    return report(`\`${guard.form}\` function must have a parameter to narrow`);
  if (guard.form === "TypeIs" && !isAssignableTo(guard.narrowed, subject.type)) {
    const [narrowed, declared] = showTogether([guard.narrowed, subject.type]);
    report(
      `Narrowed type \`${narrowed}\` is not assignable to the declared parameter type \`${declared}\``,
    );
  }
}
