import { parametersValue } from "../../types/callables.js";
import type { Type } from "../../types/model.js";
import {
  isPositional,
  type Parameter,
  paramSpecOf,
  type Signature,
  updateSignature,
} from "../../types/signature.js";
import type { Comparison } from "../comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  UNSATISFIABLE,
} from "../constraints/constraint-set.js";
import { spread } from "./parameter-list.js";
import { relatePositionalPair } from "./parameter-pairs.js";

interface Split {
  /** When the leading parameters fit. */
  readonly condition: ConstraintSet;
  /** The parameters that are left for the ParamSpec. */
  readonly tail: Signature;
}

/**
 * Matches the parameters that stand before the ParamSpec of `generic` with those of `concrete`.
 * For a `lower` bound, `concrete` is the source.
 */
export function splitAfter(
  c: Comparison,
  concrete: Signature,
  generic: Signature,
  side: "lower" | "upper",
): Split | undefined {
  const rest = [...concrete.parameters];
  let condition = ALWAYS;
  for (const [at, leading] of generic.parameters.slice(0, -2).entries()) {
    if (rest[0]?.unpacked) rest.splice(0, 1, ...spread(rest[0]));
    const next: Parameter | undefined = rest[0];
    if (next && isPositional(next)) {
      rest.shift();
      const [from, to] = side === "lower" ? [next, leading] : [leading, next];
      condition = both(condition, relatePositionalPair(c, from, to, at));
    } else if (next?.kind === "variadic" && !paramSpecOf(concrete)) {
      if (side === "upper" && concrete.form !== "gradual") return undefined;
      const [from, to] = side === "lower" ? [leading, next] : [next, leading];
      if (!next.unpacked) condition = both(condition, c.relate(from.type, to.type));
    } else return undefined;
    if (condition === UNSATISFIABLE) return undefined;
  }
  return { condition, tail: updateSignature(concrete, { parameters: rest }) };
}

function valueOf(tail: Signature): Type {
  return (tail.parameters.length === 2 && paramSpecOf(tail)) || parametersValue([tail]);
}

/** Undefined unless one of the signatures ends in a ParamSpec that is being inferred. */
export function inferParamSpec(
  c: Comparison,
  source: Signature,
  target: Signature,
): ConstraintSet | undefined {
  const [from, to] = [paramSpecOf(source), paramSpecOf(target)];
  const sourceIsShorter = c.infers(from) && source.parameters.length < target.parameters.length;
  if (c.infers(to) && !sourceIsShorter) {
    const split = splitAfter(c, source, target, "lower");
    return split ? both(split.condition, range(valueOf(split.tail), to, undefined)) : UNSATISFIABLE;
  }
  if (!c.infers(from)) return undefined;
  const split = splitAfter(c, target, source, "upper");
  return split ? both(split.condition, range(undefined, from, valueOf(split.tail))) : UNSATISFIABLE;
}
