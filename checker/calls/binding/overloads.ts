import { isAssignableTo, isEquivalentTo } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType, signaturesOf } from "../../types/callables.js";
import { dynamicArgumentFor, indexOfVariable } from "../../types/generics.js";
import { materialize } from "../../types/materialize.js";
import { Holds, type Type } from "../../types/model.js";
import type { Signature } from "../../types/signature.js";
import { substituteByVariance } from "../../types/substitute.js";
import { upperBoundOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { type Argument, isUnpacking, typeOfArgument, withArgumentType } from "../arguments.js";
import type { Binding } from "./binding.js";
import { bindSignature, checkTypes } from "./check.js";
import { expandType } from "./expansion.js";
import { type Matching, matchArguments } from "./matching.js";

/** Overload resolution expands union arguments; past this many combinations it gives up. */
const MAX_EXPANSIONS = 256;

export interface Resolution {
  readonly returnType: Type;
  /** The overloads that accept the call: several if it is ambiguous, or arguments were expanded. */
  readonly bindings: readonly Binding[];
  /** If none does, the one whose errors are worth reporting: the only one of the right arity. */
  readonly failed: Binding | undefined;
  /** The position of `failed` among the overloads. */
  readonly failedIndex: number;
  /** The position of the argument at which expansion gave up. */
  readonly expansionLimit: number | undefined;
}

function accepted(bindings: readonly Binding[], returnType: Type): Resolution {
  return { returnType, bindings, failed: undefined, failedIndex: -1, expansionLimit: undefined };
}

function rejected(
  returnType: Type,
  failed?: Binding,
  failedIndex = -1,
  expansionLimit?: number,
): Resolution {
  return { returnType, bindings: [], failed, failedIndex, expansionLimit };
}

/** The algorithm of the typing specification's "Overload call evaluation". */
export function resolveOverloads(
  signatures: readonly Signature[],
  args: readonly Argument[],
  expected: Type | undefined,
): Resolution {
  if (signatures.length === 1) {
    const binding = bindSignature(signatures[0], args, expected);
    return binding.errors.length === 0
      ? accepted([binding], binding.returnType)
      : rejected(binding.returnType, binding, 0);
  }
  const matchings = signatures.map((each) => matchArguments(each, args));
  const plausible = matchings.filter((matching) => matching.errors.length === 0);
  // The members of a starred union may differ in length, so each may suit another overload.
  const hasUncertainArity =
    plausible.length < signatures.length &&
    args.some((arg) => arg.kind === "starred" && resolveAlias(arg.type).kind === "union");
  if (hasUncertainArity) {
    const expanded = resolveExpanded(signatures, args, expected);
    if (expanded.bindings.length > 0) return expanded;
  }
  if (plausible.length === 1) {
    const at = matchings.indexOf(plausible[0]);
    const binding = checkTypes(signatures[at], args, matchings[at], expected);
    if (binding.errors.length === 0) return accepted([binding], binding.returnType);
    return hasUncertainArity ? rejected(UNKNOWN) : rejected(UNKNOWN, binding, at);
  }
  if (plausible.length === 0) return rejected(UNKNOWN);
  const failures: Binding[] = [];
  const direct = resolveDirectly(signatures, matchings, args, expected, failures);
  if (direct) return direct;
  if (hasUncertainArity || !failures.some(mayExpansionHelp)) return rejected(UNKNOWN);
  const expanded = resolveExpanded(signatures, args, expected);
  if (expanded.bindings.length > 0 || !args.some((arg) => arg.infer)) return expanded;
  // An argument may have the alternatives that the overloads want only under a parameter's type.

  const guided = args.map((arg) => {
    const type = typeOfArgument(arg, failures[0].contextOf(arg));
    return type.kind === "union" && type !== typeOfArgument(arg)
      ? withArgumentType(arg, type)
      : arg;
  });
  return guided.every((arg, at) => arg === args[at])
    ? expanded
    : resolveExpanded(signatures, guided, expected);
}

/** It cannot if an argument that has no alternatives is wrong. */
function mayExpansionHelp(binding: Binding): boolean {
  if (binding.signature.context) return true;
  return binding.errors.every(
    (error) =>
      error.kind !== "wrong-type" ||
      expandType(typeOfArgument(error.arg)) !== undefined ||
      (!!error.arg.infer && typeOfArgument(error.arg) !== error.actual),
  );
}

function resolveDirectly(
  signatures: readonly Signature[],
  matchings: readonly Matching[],
  args: readonly Argument[],
  expected: Type | undefined,
  failures: Binding[],
): Resolution | undefined {
  const isUnpacked = args.some(isUnpacking);
  let candidates: Binding[] = [];
  const variadic: Binding[] = [];
  for (let at = 0; at < signatures.length; at++) {
    if (matchings[at].errors.length > 0) continue;
    const binding = checkTypes(signatures[at], args, matchings[at], expected);
    if (binding.errors.length > 0) {
      failures.push(binding);
      continue;
    }
    const isCertain = !isUnpacked && !binding.actuals.some(isGradualArgument);
    if (isCertain && candidates.length === 0) return accepted([binding], binding.returnType);
    candidates.push(binding);
    if (matchings[at].feedsVariadic) variadic.push(binding);
  }
  if (variadic.length > 0) candidates = variadic;
  if (candidates.length === 0) return undefined;
  candidates = dropUnreachable(candidates);
  const [first] = candidates;
  const isUnambiguous = candidates.every(
    (each) => each === first || isEquivalentTo(each.returnType, first.returnType),
  );
  return isUnambiguous ? accepted([first], first.returnType) : accepted(candidates, UNKNOWN);
}

function isGradualArgument(type: Type): boolean {
  const parts = type.kind === "function" ? signaturesOf(type) : [type];
  return parts.some(({ flags }) => flags & Holds.Dynamic);
}

/** Drops the overloads after those that accept every materialization of the arguments. */
function dropUnreachable(candidates: Binding[]): Binding[] {
  if (candidates.length === 1) return candidates;
  const slotCount = Math.max(...candidates.map((each) => each.slots.length));
  // Where all the overloads want the same type, no materialization tells them apart.
  const deciding = Array.from({ length: slotCount }, (_, at) => at).filter((at) => {
    const formals = candidates.flatMap((each) => each.slots[at]?.formal ?? []);
    return (
      formals.length < candidates.length ||
      formals.some((formal) => formal !== formals[0] && !isEquivalentTo(formal, formals[0]))
    );
  });
  for (let count = 1; count < candidates.length; count++) {
    const leading = candidates.slice(0, count);
    const isCovered = deciding.every((at) => {
      const actual =
        leading[count - 1].actuals[at] ?? candidates.find((each) => each.actuals[at])!.actuals[at];
      if (!isGradualArgument(actual)) return true;
      const formal = union(leading.flatMap((each) => widestFormal(each, at) ?? []));
      const exposed =
        actual.kind === "function" ? callableType(signaturesOf(actual), "function") : actual;
      return isAssignableTo(materialize(exposed, "top"), formal);
    });
    if (isCovered) return leading;
  }
  return candidates;
}

/** All that a parameter can accept, whatever its variables are solved to. */
function widestFormal({ slots, signature: { context } }: Binding, at: number): Type | undefined {
  const formal = slots[at]?.formal;
  if (!formal || !context || !(formal.flags & Holds.TypeVar)) return formal;
  const open = substituteByVariance(formal, (variable, variance) => {
    if (indexOfVariable(context, variable) < 0) return undefined;
    const isBounded = variance === "covariant" && variable.declaration.varKind === "TypeVar";
    return isBounded ? upperBoundOf(variable) : dynamicArgumentFor(variable);
  });
  return materialize(open, "top");
}

/** Expands one more argument at a time, from the left, until every combination has an overload. */
function resolveExpanded(
  signatures: readonly Signature[],
  args: readonly Argument[],
  expected: Type | undefined,
): Resolution {
  let lists: (readonly Argument[])[] = [args];
  for (let position = 0; position < args.length; position++) {
    const arg = args[position];
    const alternatives = expandType(typeOfArgument(arg));
    if (!alternatives) continue;
    if (lists.length * alternatives.length > MAX_EXPANSIONS)
      return rejected(UNKNOWN, undefined, -1, position);
    lists = lists.flatMap((list) =>
      alternatives.map((type) =>
        list.map((each, at) => (at === position ? withArgumentType(arg, type) : each)),
      ),
    );
    const resolutions: Resolution[] = [];
    for (const list of lists) {
      const matchings = signatures.map((each) => matchArguments(each, list));
      const resolution = resolveDirectly(signatures, matchings, list, expected, []);
      if (!resolution) break;
      resolutions.push(resolution);
    }
    if (resolutions.length === lists.length)
      return accepted(
        resolutions.flatMap((each) => each.bindings),
        union(resolutions.map((each) => each.returnType)),
      );
  }
  return rejected(UNKNOWN);
}
