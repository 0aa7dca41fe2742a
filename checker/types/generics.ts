import { interner, key } from "../query/intern.js";
import { UNKNOWN } from "./atoms.js";
import { parametersValue } from "./callables.js";
import {
  flagsOf,
  type GenericContext,
  type Materialization,
  type Specialization,
  type TupleShape,
  type Type,
  type TypeVarType,
} from "./model.js";
import { semantics } from "./semantics.js";
import { gradualSignature } from "./signature.js";
import { substitute } from "./substitute.js";
import { homogeneousShape, homogeneousTuple, tupleOf } from "./tuples.js";

const internContext = interner<GenericContext>();
const internSpecialization = interner<Specialization>();

/** Repeated variables count once. Undefined if there are none. */
export function genericContext(variables: Iterable<TypeVarType>): GenericContext | undefined {
  const distinct: TypeVarType[] = [];
  const identities: TypeVarType[] = [];
  for (const variable of variables) {
    if (identities.includes(variable.identity)) continue;
    identities.push(variable.identity);
    distinct.push(variable);
  }
  if (distinct.length === 0) return undefined;
  return internContext(key().refs(distinct), (id) => ({ id, variables: distinct }));
}

export function mergeContexts(
  first: GenericContext | undefined,
  second: GenericContext | undefined,
): GenericContext | undefined {
  return first && second && first !== second
    ? genericContext([...first.variables, ...second.variables])
    : (first ?? second);
}

/** The position of `variable` in the context, or -1. */
export function indexOfVariable(context: GenericContext, variable: TypeVarType): number {
  const { variables } = context;
  for (let at = 0; at < variables.length; at++)
    if (variables[at].identity === variable.identity) return at;
  return -1;
}

export function specialization(
  context: GenericContext,
  types: readonly Type[],
  tuple?: TupleShape,
  materialization?: Materialization,
): Specialization {
  const parts = key().ref(context).refs(types);
  if (tuple) parts.refs(tuple.prefix).ref(tuple.variable).refs(tuple.suffix);
  if (materialization) parts.tag(materialization);
  return internSpecialization(parts, (id) => {
    let flags = flagsOf(types);
    if (tuple) flags |= flagsOf([...tuple.prefix, tuple.variable, ...tuple.suffix]);
    return { id, flags, context, types, tuple, materialization };
  });
}

export function typeArgumentOf(spec: Specialization, variable: TypeVarType): Type | undefined {
  return spec.types[indexOfVariable(spec.context, variable)];
}

/** `dynamic` in the form that the variable takes: itself, `...`, or `*tuple[dynamic, ...]`. */
export function dynamicArgumentFor(variable: TypeVarType, dynamic: Type = UNKNOWN): Type {
  switch (variable.declaration.varKind) {
    case "ParamSpec":
      return parametersValue([gradualSignature(UNKNOWN, dynamic)]);
    case "TypeVarTuple":
      return homogeneousTuple(dynamic);
    default:
      return dynamic;
  }
}

/** Gaps take the variable's default, which may mention earlier variables, or else `Unknown`. */
export function specializeWithDefaults(
  context: GenericContext,
  given: readonly (Type | undefined)[],
): Specialization {
  const types: Type[] = [];
  context.variables.forEach((variable, at) => {
    const fallback = given[at] ? undefined : semantics.defaultOf(variable);
    const filled =
      fallback &&
      substitute(fallback, (other) => {
        // A default mentions the variables as they were declared, not a call's copies of them.
        const position = context.variables.findIndex(
          (each) => each.declaration === other.declaration && each.binder === other.binder,
        );
        return position < 0 ? undefined : (types[position] ?? dynamicArgumentFor(other));
      });
    types.push(given[at] ?? filled ?? dynamicArgumentFor(variable));
  });
  return specialization(context, types);
}

function uniform(
  context: GenericContext,
  types: readonly Type[],
  isTuple: boolean,
): Specialization {
  return specialization(context, types, isTuple ? homogeneousShape(types[0]) : undefined);
}

export function defaultSpecialization(context: GenericContext, isTuple = false): Specialization {
  return uniform(context, specializeWithDefaults(context, []).types, isTuple);
}

export function unknownSpecialization(context: GenericContext, isTuple = false): Specialization {
  return uniform(
    context,
    context.variables.map((variable) => dynamicArgumentFor(variable)),
    isTuple,
  );
}

/** The argument that leaves a variable as it is: `T`, `P`, or `tuple[*Ts]`. */
export function identityArgumentFor(variable: TypeVarType): Type {
  return variable.declaration.varKind === "TypeVarTuple"
    ? tupleOf(homogeneousShape(variable))
    : variable;
}

export function identitySpecialization(context: GenericContext, isTuple = false): Specialization {
  return uniform(context, context.variables.map(identityArgumentFor), isTuple);
}
