import { signaturesOf } from "../../types/callables.js";
import { type BoundMethodType, type CallableType, Holds } from "../../types/model.js";
import { isPositional, parameter, type Signature, updateSignature } from "../../types/signature.js";
import type { Comparison } from "../comparison.js";
import { type ConstraintSet, UNSATISFIABLE } from "../constraints/constraint-set.js";
import { relateOverloads } from "./callables.js";

function hasExplicitReceiver({ parameters: [first], flags }: Signature): boolean {
  return first !== undefined && first.annotated && isPositional(first) && !(flags & Holds.Self);
}

/**
 * `self: Box[S]` is a parameter like any other: the receiver has to fit it, and may bound `S`
 * without deciding it. `whenBound` is the verdict on the signatures that the receiver has decided.
 */
export function relateWithReceiver(
  c: Comparison,
  { fn, receiver }: BoundMethodType,
  target: CallableType,
  whenBound: ConstraintSet,
): ConstraintSet {
  const declared = signaturesOf(fn);
  if (c.inferable || !c.isAssignability || !declared.some(hasExplicitReceiver)) return whenBound;
  // Binding has already dropped the overloads that are for other receivers.
  if (whenBound !== UNSATISFIABLE && declared.length > 1) return whenBound;
  if (target.signatures.some(({ form }) => form !== "standard")) return whenBound;
  const first = parameter("positional-only", undefined, receiver);
  const targets = target.signatures.map((each) =>
    updateSignature(each, { parameters: [first, ...each.parameters] }),
  );
  return relateOverloads(c.silent, declared, targets);
}
