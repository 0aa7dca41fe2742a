import { fullRange } from "../../binding/definition.js";
import type { Scope } from "../../binding/scope.js";
import type { Inference } from "../../infer/context.js";
import { bindingAtEnd, declarationAtEnd } from "../../infer/places/symbols.js";
import { dataclassParamsOf, isNamedTupleClass } from "../../features/index.js";
import { classCategory } from "../../members/index.js";
import { classOfDefinition } from "../../types/classes.js";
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
    if (scope.kind === "class" && isGivenByClass(cx, scope, name)) continue;
    const headline = `\`Final\` symbol \`${name}\` is not assigned a value`;
    cx.report("final-without-value", fullRange(definition), headline);
  }
}

/** The constructor assigns the attribute, or the class only describes what others must have. */
function isGivenByClass(cx: Inference, body: Scope, name: string): boolean {
  const cls = body.definition && classOfDefinition(body.definition);
  if (!cls || dataclassParamsOf(cls) || isNamedTupleClass(cls) || classCategory(cls) !== "nominal")
    return true;
  const assignments = cx.index.attributeAssignments(body).get(name) ?? [];
  return assignments.some(({ method }) => method.definition?.place.name === "__init__");
}
