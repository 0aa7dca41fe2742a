import { type Definition, targetRange } from "../../binding/definition.js";
import { dataclassParamsOf } from "../../features/index.js";
import { classOfDefinition } from "../../types/classes.js";
import { showTogether } from "../../types/display.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { explainUnsoundness, isUnsound } from "../statements/soundness.js";
import { describeVariadic, valueOfAssignment, writtenAnnotation } from "./invalid-assignment.js";

/** Field specifiers often return `Any`, so the body of a dataclass is exempt. */
function isInDataclassBody({ scope }: Definition): boolean {
  const owner = scope.kind === "class" ? scope.definition : undefined;
  return owner !== undefined && dataclassParamsOf(classOfDefinition(owner)) !== undefined;
}

/** Reports a value that fits a fully static declaration only because it is gradual. */
export function checkAssignmentSoundness(
  cx: Inference,
  definition: Definition,
  declarations: readonly Definition[],
  declared: Type,
  assigned: Type,
): void {
  if (!isUnsound(cx, "unsound-assignment", assigned, declared) || isInDataclassBody(definition))
    return;
  const [shownValue, shownTarget] = showTogether([assigned, declared]);
  let range = valueOfAssignment(definition) ?? targetRange(definition);
  let label = `Inferred as \`${shownValue}\``;
  if (definition.kind === "augmented-assignment") {
    const { statement } = definition;
    const isOperandAtFault = cx.typeOf(statement.value) === assigned;
    range = isOperandAtFault ? statement.value : statement;
    if (!isOperandAtFault)
      label = `Augmented assignment produces a value of type \`${shownValue}\``;
  }
  const diagnostic = cx.report("unsound-assignment", range, "Unsound assignment").label(label);
  const annotation = declarations.length === 1 ? writtenAnnotation(declarations[0]) : undefined;
  if (annotation)
    diagnostic.secondary(
      cx.span(annotation),
      describeVariadic(declarations[0], shownTarget) ??
        `Expected a subtype of \`${shownTarget}\` because of this annotation`,
    );
  explainUnsoundness(diagnostic, assigned, declared);
  diagnostic.help("Consider using an `assert` to narrow the type before assigning it");
}
