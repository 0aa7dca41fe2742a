import { query2 } from "../../query/query.js";
import { UNKNOWN } from "../../types/atoms.js";
import { parametersValue } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { genericContext, identityArgumentFor, indexOfVariable } from "../../types/generics.js";
import { isLiteral, isSameLiteral } from "../../types/literals.js";
import { collectTypeVars } from "../../types/mapper.js";
import {
  type CallableType,
  type GenericContext,
  Holds,
  type Type,
  type TypeVarType,
} from "../../types/model.js";
import { unsimplifiedUnion } from "../../types/set-types.js";
import {
  isPositional,
  paramSpecOf,
  type Signature,
  updateSignature,
  withParameterType,
} from "../../types/signature.js";
import { substituteSignatures } from "../../types/substitute.js";
import { isSelf, updateTypeVar } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import type { Comparison } from "../comparison.js";
import {
  ALWAYS,
  both,
  type ConstraintSet,
  range,
  UNSATISFIABLE,
  whenAll,
  whenAny,
} from "../constraints/constraint-set.js";
import { eliminate } from "../constraints/eliminate.js";
import { isDisjointFrom } from "../disjoint.js";
import { coinductive } from "../recursion.js";
import { upcalls } from "../upcalls.js";
import { splitAfter } from "./param-specs.js";
import { relateArity } from "./parameter-pairs.js";
import { relateParameters } from "./parameters.js";
import { relateWithReceiver } from "./receivers.js";

export function relateToCallable(c: Comparison, source: Type, target: CallableType): ConstraintSet {
  return source.kind === "callable"
    ? relateCallables(c, source, target)
    : relateThroughConversion(c, source, target);
}

function showsItsSignature(type: Type): boolean {
  if (type.kind === "known-object") return type.object.form === "partial";
  return type.kind === "function";
}

const relateThroughConversion = coinductive((c, source, target: CallableType) => {
  const callables = target.form === "parameters" ? undefined : upcalls.asCallables(source);
  if (!callables) return UNSATISFIABLE;
  // A subclass may have another constructor, so only the class itself is sure to take these arguments.
  if (source.kind === "subclass-of" && !c.isAssignability && target.signatures[0]?.form !== "top")
    return UNSATISFIABLE;
  const result = whenAll(callables, (callable) => relateCallables(c, callable, target));
  if (source.kind === "bound-method") return relateWithReceiver(c, source, target, result);
  if (showsItsSignature(source)) return result;
  return c.annotate(result, () => {
    const inferred = show(unsimplifiedUnion([...new Set(callables)]));
    return `type \`${show(source)}\` has inferred callable type \`${inferred}\``;
  });
});

function relateCallables(c: Comparison, source: CallableType, target: CallableType): ConstraintSet {
  // A function binds its first parameter as a method, which another callable does not.
  if (target.form !== "regular" && target.form !== source.form) return UNSATISFIABLE;
  return relateOverloads(c, source.signatures, target.signatures, target.form === "parameters");
}

/** Each of the target's signatures must be met by one of the source's. */
export function relateOverloads(
  c: Comparison,
  sources: readonly Signature[],
  targets: readonly Signature[],
  ignoresReturn = false,
): ConstraintSet {
  if (sources.length === 1 && targets.length > 1 && c.infers(paramSpecOf(sources[0])))
    return captureOverloads(c.silent, targets, sources[0], "upper", ignoresReturn);
  return whenAll(targets, (target) => {
    if (sources.length === 1) return relateSignatures(c, sources[0], target, ignoresReturn);
    if (sources.length > 1 && c.infers(paramSpecOf(target)))
      return captureOverloads(c.silent, sources, target, "lower", ignoresReturn);
    const result = relateSomeOverload(c.silent, sources, target, ignoresReturn);
    return result === UNSATISFIABLE ? relateTogether(c.silent, sources, target) : result;
  });
}

function relateSomeOverload(
  c: Comparison,
  sources: readonly Signature[],
  target: Signature,
  ignoresReturn: boolean,
): ConstraintSet {
  const relate = (source: Signature): ConstraintSet =>
    relateSignatures(c, source, target, ignoresReturn);
  if (!c.inferable || target.parameters.some((param) => param.type.flags !== 0))
    return whenAny(sources, relate);
  // The arguments are known, so a call would take the first overload that fits, and no other.
  for (const source of sources) {
    const result = relate(source);
    if (result !== UNSATISFIABLE) return result;
  }
  return UNSATISFIABLE;
}

/** A ParamSpec takes all the overloads that fit the parameters before it. */
function captureOverloads(
  c: Comparison,
  overloads: readonly Signature[],
  generic: Signature,
  side: "lower" | "upper",
  ignoresReturn: boolean,
): ConstraintSet {
  const tails: Signature[] = [];
  let result = ALWAYS;
  for (const overload of overloads) {
    const split = splitAfter(c, overload, generic, side);
    if (!split) continue;
    const [from, to] = side === "lower" ? [overload, generic] : [generic, overload];
    const returns = ignoresReturn ? ALWAYS : c.relate(from.returnType, to.returnType);
    if (returns === UNSATISFIABLE) continue;
    tails.push(split.tail);
    result = both(result, both(split.condition, returns));
  }
  if (tails.length === 0 || (side === "upper" && tails.length < overloads.length))
    return UNSATISFIABLE;
  const [value, paramSpec] = [parametersValue(tails), paramSpecOf(generic)!];
  return both(
    side === "lower" ? range(value, paramSpec, undefined) : range(undefined, paramSpec, value),
    result,
  );
}

/** Overloads of one parameter can together accept a union that none accepts alone. */
function relateTogether(
  c: Comparison,
  sources: readonly Signature[],
  target: Signature,
): ConstraintSet {
  const isUnary = (each: Signature): boolean =>
    each.parameters.length === 1 && isPositional(each.parameters[0]);
  if (!isUnary(target)) return UNSATISFIABLE;
  const [param] = target.parameters;
  if (param.type.kind !== "union" || param.type.flags & Holds.TypeVar) return UNSATISFIABLE;
  const relevant = sources.filter(
    (each) =>
      isUnary(each) && !each.context && !isDisjointFrom(each.parameters[0].type, param.type),
  );
  if (relevant.length < 2) return UNSATISFIABLE;
  const accepted = union(relevant.map((each) => each.parameters[0].type));
  return whenAll(relevant, (each) => {
    const parameters = [withParameterType(each.parameters[0], accepted)];
    return relateSignatures(c, updateSignature(each, { parameters }), target, false);
  });
}

/** The variables that a caller may choose, which includes the `Self` of an unbound method. */
function ownVariablesOf(signature: Signature): GenericContext | undefined {
  const first = signature.parameters[0]?.type;
  if (!first || !(first.flags & Holds.Self) || !signature.definition) return signature.context;
  const receivers = collectTypeVars(first).filter(
    (variable) => isSelf(variable) && variable.binder === signature.definition,
  );
  return genericContext([...(signature.context?.variables ?? []), ...receivers]);
}

function variablesIn({ parameters, returnType, flags }: Signature): TypeVarType[] {
  if (!(flags & Holds.TypeVar)) return [];
  return collectTypeVars(returnType, ...parameters.map((param) => param.type));
}

/** Renames the source's own variables if the target, or the caller, uses them for something else. */
function withFreshVariables(
  c: Comparison,
  source: Signature,
  own: GenericContext,
  target: Signature,
): [Signature, GenericContext] {
  const taken = [
    ...variablesIn(target),
    ...(typeof c.inferable === "object" ? c.inferable.variables : []),
  ];
  if (!taken.some((variable) => indexOfVariable(own, variable) >= 0)) return [source, own];
  const freshness = 1 + Math.max(...[...taken, ...own.variables].map((each) => each.freshness));
  const renamed = withFreshness(source, freshness);
  return [
    renamed,
    genericContext(own.variables.map((each) => updateTypeVar(each, { freshness })))!,
  ];
}

/** An overload meets many others, and needs the same new names for each. */
const withFreshness = query2(
  (source: Signature, freshness: number): Signature => {
    const own = ownVariablesOf(source)!;
    return substituteSignatures([source], (variable) =>
      indexOfVariable(own, variable) < 0
        ? undefined
        : identityArgumentFor(updateTypeVar(variable, { freshness })),
    )[0];
  },
  { initial: (source) => source },
);

/** A quick way to tell apart overloads that go by a literal, as the methods of a TypedDict do. */
function takeDifferentLiterals(source: Signature, target: Signature): boolean {
  if (source.form !== "standard" || target.form !== "standard") return false;
  const from = source.parameters.at(0);
  const to = target.parameters.at(0);
  if (!from || !to || !isLiteral(from.type) || !isLiteral(to.type)) return false;
  return isPositional(from) && isPositional(to) && !isSameLiteral(from.type, to.type);
}

/** A generic source needs just one specialization that fits. The target's variables stay opaque. */
export function relateSignatures(
  c: Comparison,
  source: Signature,
  target: Signature,
  ignoresReturn: boolean,
): ConstraintSet {
  if (!c.explanation && takeDifferentLiterals(source, target)) return UNSATISFIABLE;
  const own = ownVariablesOf(source);
  // A ParamSpec that takes the parameters takes their variables too, so that it stays generic.
  const isCaptured = target.parameters.length === 2 && c.infers(paramSpecOf(target));
  // Subtyping is cautious: it specializes a generic source only to match a generic target.
  const staysOpaque = !c.isAssignability && !c.inferable && source.context && !target.context;
  if (!own || isCaptured || staysOpaque) return relateParts(c, source, target, ignoresReturn);
  const [fresh, context] = withFreshVariables(c, source, own, target);
  const solved = c.infers(paramSpecOf(target)) ? variablesBefore(fresh, target, context) : context;
  const inner = c.alsoInferring(solved);
  const result = relateParts(inner, fresh, target, ignoresReturn);
  return solved ? eliminate(inner.silent, result, solved) : result;
}

/** The source's variables in the parameters that `Concatenate` takes, and not in the others. */
function variablesBefore(
  source: Signature,
  target: Signature,
  own: GenericContext,
): GenericContext | undefined {
  const leading = source.parameters.slice(0, target.parameters.length - 2);
  const used = variablesIn({ ...source, parameters: leading, returnType: UNKNOWN });
  return genericContext(used.filter((variable) => indexOfVariable(own, variable) >= 0));
}

function relateParts(
  c: Comparison,
  source: Signature,
  target: Signature,
  ignoresReturn: boolean,
): ConstraintSet {
  if (relateArity(c, source, target) === UNSATISFIABLE) return UNSATISFIABLE;
  const returns = ignoresReturn
    ? ALWAYS
    : c.annotate(
        c.relate(source.returnType, target.returnType),
        () => `incompatible return types: ${c.mismatch(source.returnType, target.returnType)}`,
      );
  return returns === UNSATISFIABLE ? returns : both(relateParameters(c, source, target), returns);
}
