import { fullRange } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import type { Inference } from "../../infer/context.js";
import { bindingAtEnd, declarationAtEnd } from "../../infer/places/symbols.js";
import { Qualifier } from "../../types/lookup.js";

/** A `Final` name must be given its value somewhere. */
export function checkFinalsHaveValues(cx: Inference, scope: Scope): void {
  if (scope.file.source.isStub) return;
  for (const { name, isDeclared, definitions, parent } of scope.places.all) {
    const isBare = definitions.some(
      (definition) => definition.kind === "annotated-assignment" && !definition.statement.value,
    );
    if (parent || !isDeclared || !isBare) continue;
    const { qualifiers, definition } = declarationAtEnd(scope, name);
    if (!definition || !(qualifiers & Qualifier.Final) || bindingAtEnd(scope, name).type) continue;
    if (scope.kind === "class") continue;
    const headline = `\`Final\` symbol \`${name}\` is not assigned a value`;
    cx.report("final-without-value", fullRange(definition), headline);
  }
}
