import { query } from "../../query/query.js";
import { resolveAlias } from "../../types/aliases.js";
import { homogeneousShape, exactTupleOf } from "../../types/tuples.js";
import {
  isPositional,
  type Parameter,
  parameter,
  type Signature,
  withParameterType,
} from "../../types/signature.js";

/** A signature's parameters by their role, with `*args: *tuple[...]` spread out. */
export interface ParameterList {
  readonly positional: readonly Parameter[];
  /** Its type is that of one argument, or a TypeVarTuple. */
  readonly variadic: Parameter | undefined;
  /** Positional parameters that follow the variadic one. */
  readonly suffix: readonly Parameter[];
  readonly keywordOnly: readonly Parameter[];
  readonly keywordVariadic: Parameter | undefined;
}

export function spread(param: Parameter): Parameter[] {
  if (param.kind !== "variadic" || !param.unpacked) return [param];
  const whole = resolveAlias(param.type);
  const { prefix, variable, suffix } = exactTupleOf(whole) ?? homogeneousShape(whole);
  const fixed = [prefix, suffix].map((types) =>
    types.map((type) => parameter("positional-only", undefined, type)),
  );
  return [...fixed[0], ...(variable ? [withParameterType(param, variable)] : []), ...fixed[1]];
}

function classify(signature: Signature): ParameterList {
  const parameters = signature.parameters.flatMap(spread);
  const variadicAt = parameters.findIndex((param) => param.kind === "variadic");
  const split = variadicAt < 0 ? parameters.length : variadicAt;
  return {
    positional: parameters.slice(0, split).filter(isPositional),
    variadic: parameters[variadicAt],
    suffix: parameters.slice(split).filter(isPositional),
    keywordOnly: parameters.filter((param) => param.kind === "keyword-only"),
    keywordVariadic: parameters.find((param) => param.kind === "keyword-variadic"),
  };
}

export const parameterListOf: (signature: Signature) => ParameterList = query(classify, {
  initial: () => ({
    positional: [],
    variadic: undefined,
    suffix: [],
    keywordOnly: [],
    keywordVariadic: undefined,
  }),
});
