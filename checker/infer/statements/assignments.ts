import {
  type AnnotatedAssignmentDefinition,
  assignedValue,
  type AssignmentDefinition,
  type DictKeyDefinition,
} from "../../binding/definition.js";
import { inferFeatureCallDeferred } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { inferClassMakingCallDeferred } from "../classes/index.js";
import type { Inference } from "../context.js";
import { inferTypingCallDeferred } from "../generics/index.js";
import { addBinding, expectedTypeOfBinding } from "../places/index.js";
import { inferDefinition, inferStandalone } from "../regions.js";
import { AssignedValue } from "./assigned-value.js";
import { isOmittedValue, specialFormAt } from "./special-names.js";
import { inferTarget } from "./targets.js";
import { inferUnpack } from "./unpacking.js";

export function inferAssign(cx: Inference, { targets, value }: ast.Assign): void {
  const [first] = targets;
  const isSingle = targets.length === 1;
  if (isSingle && first.kind === "Name" && cx.checkDefinitionAt(first)) return;
  const isStore = isSingle && (first.kind === "Attribute" || first.kind === "Subscript");
  if (!isStore || isOmittedValue(cx, value)) cx.infer(value);
  for (const target of targets)
    inferTarget(
      cx,
      target,
      isOmittedValue(cx, value)
        ? AssignedValue.ofType(cx, UNKNOWN)
        : AssignedValue.ofExpression(cx, value, !isStore),
    );
}

function inferAssignedType(cx: Inference, definition: AssignmentDefinition): Type {
  const { node, unpack, statement } = definition;
  if (unpack) return inferUnpack(unpack).typeOf(node);
  const { value, targets } = statement;
  const expected = expectedTypeOfBinding(definition);
  // The statement reports a value that several targets share.
  if (targets.length > 1) return inferStandalone(definition.standalone!, expected).typeOf(value);
  return cx.inferHere(value, expected);
}

export function inferAssignmentDefinition(cx: Inference, definition: AssignmentDefinition): void {
  const { node, statement } = definition;
  const inferred = inferAssignedType(cx, definition);
  const type =
    specialFormAt(cx, node) ?? (isOmittedValue(cx, statement.value) ? UNKNOWN : inferred);
  addBinding(cx, definition, cx.record(node, type), statement.value);
}

/** The parts of a call such as `TypeVar(...)` or `NamedTuple(...)` that may refer to later names. */
export function inferAssignmentDeferred(
  cx: Inference,
  definition: AssignmentDefinition | AnnotatedAssignmentDefinition,
): void {
  const value = assignedValue(definition);
  if (value?.kind !== "Call") return;
  inferTypingCallDeferred(cx, definition, value);
  inferClassMakingCallDeferred(cx, definition, value);
  inferFeatureCallDeferred(cx, definition, value);
}

/** An item of a dict display narrows its key, unless the assignment as a whole was rejected. */
export function inferDictKeyDefinition(cx: Inference, definition: DictKeyDefinition): void {
  addBinding(cx, definition, inferDefinition(definition.assignment).typeOf(definition.node));
}
