import { type Parameter, parameter } from "./signature.js";
import { exactTupleOf, tupleOf } from "./tuples.js";
import { isTypeVarTuple } from "./typevars.js";

/**
 * Turns the fixed elements of `*args: *tuple[...]` into positional parameters. Those that follow a
 * part of unknown length stay packed with it, in a parameter that counts as not written.
 */
export function spreadOut(parameters: readonly Parameter[]): readonly Parameter[] {
  const at = parameters.findIndex((param) => param.kind === "variadic" && param.unpacked);
  const shape = at < 0 ? undefined : exactTupleOf(parameters[at].type);
  if (!shape || isTypeVarTuple(shape.variable)) return parameters;
  const { name = "args", definition } = parameters[at];
  const { prefix, variable, suffix } = shape;
  const spread = prefix.map((type) =>
    parameter("positional-only", undefined, type, { definition }),
  );
  const leading = parameters
    .slice(0, at)
    .map((param) =>
      prefix.length > 0 ? parameter("positional-only", param.name, param.type, param) : param,
    );
  if (suffix.length > 0) {
    const rest = tupleOf({ prefix: [], variable, suffix });
    spread.push(
      parameter("variadic", name, rest, { definition, unpacked: true, annotated: false }),
    );
  } else if (variable) spread.push(parameter("variadic", name, variable, { definition }));
  return [...leading, ...spread, ...parameters.slice(at + 1)];
}
