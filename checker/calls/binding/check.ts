import { isAssignableTo } from "../../relations/index.js";
import type { Type } from "../../types/model.js";
import type { Signature } from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import type { Argument } from "../arguments.js";
import { Binding } from "./binding.js";
import { checkGeneric } from "./generic.js";
import { keywordsOfCall, keywordVariableOf } from "./keyword-variable.js";
import { type Matching, matchArguments, type Slot } from "./matching.js";

/** Checks the types of matched arguments, solving the signature's variables if it has any. */
export function checkTypes(
  signature: Signature,
  args: readonly Argument[],
  matching: Matching,
  expected: Type | undefined,
): Binding {
  if (signature.context) {
    const binding = checkGeneric(signature, args, matching, expected);
    const variable = keywordVariableOf(signature);
    const keywords = variable && keywordsOfCall(binding, variable);
    if (!keywords) return binding;
    const [solved] = substituteSignatures([signature], (other) =>
      other === variable ? keywords : undefined,
    );
    return bindSignature(solved, args, expected);
  }
  const binding = startBinding(signature, matching);
  matching.slots.forEach((slot, at) => {
    binding.actuals.push(inferSlot(binding, slot, slot.formal));
    checkSlot(binding, at, slot.formal);
  });
  return binding;
}

export function bindSignature(
  signature: Signature,
  args: readonly Argument[],
  expected?: Type,
): Binding {
  return checkTypes(signature, args, matchArguments(signature, args), expected);
}

export function startBinding(signature: Signature, matching: Matching): Binding {
  const binding = new Binding(signature, matching.slots);
  const { errors, lateErrors } = matching;
  if (errors.length + lateErrors.length > 0) binding.errors.push(...errors, ...lateErrors);
  return binding;
}

export function inferSlot(binding: Binding, slot: Slot, context: Type | undefined): Type {
  const { arg, element } = slot;
  if (element || !arg.infer) return element ?? arg.type;
  const useful = context?.kind === "dynamic" ? undefined : context;
  binding.setContext(arg, useful);
  return arg.infer(useful);
}

/** Records an error if the value in a slot is not assignable to `expected`. */
export function checkSlot(binding: Binding, at: number, expected: Type): void {
  const actual = binding.actuals[at];
  if (actual === expected || expected.kind === "dynamic" || isAssignableTo(actual, expected))
    return;
  const { arg, parameterIndex, count } = binding.slots[at];
  binding.errors.push({
    kind: "wrong-type",
    arg,
    parameter: binding.signature.parameters[parameterIndex],
    expected,
    actual,
    isExtraItem: count === "hidden",
  });
}
