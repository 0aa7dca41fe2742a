import { isSubclassOf } from "../members/index.js";
import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN } from "../types/atoms.js";
import { classOfInstance, originOf } from "../types/classes.js";
import { mergeContexts, specializeWithDefaults } from "../types/generics.js";
import { intersection } from "../types/intersection.js";
import { fallbackInstanceOf } from "../types/meta.js";
import type { ClassLiteral, Type } from "../types/model.js";
import { specialize } from "../types/substitute.js";
import { upperBoundOf } from "../types/typevars.js";
import { union } from "../types/union.js";
import { type Argument, argument } from "./arguments.js";
import type { Binding } from "./binding/binding.js";
import { type Resolution, resolveOverloads } from "./binding/overloads.js";
import type { Callee, Constructor, Overloads } from "./callee.js";
import { adjustArguments, refineConstructed, refineResult } from "./known-results.js";
import { evaluatePartial } from "./partial.js";

/** What came of calling a `Callee`. */
export type Outcome = OverloadsOutcome | CompositeOutcome;

export interface OverloadsOutcome {
  readonly kind: "overloads";
  readonly callee: Overloads;
  readonly args: readonly Argument[];
  readonly resolution: Resolution;
  readonly returnType: Type;
  readonly isOk: boolean;
}

export interface CompositeOutcome {
  readonly kind: "composite";
  readonly callee: Exclude<Callee, Overloads>;
  /** The members, or the stages of a constructor that ran. Of an intersection that accepts the call, only those that do. */
  readonly parts: readonly Outcome[];
  readonly returnType: Type;
  readonly isOk: boolean;
}

export function evaluate(
  callee: Callee,
  args: readonly Argument[],
  expected: Type | undefined,
): Outcome {
  switch (callee.kind) {
    case "overloads":
      return evaluateOverloads(callee, args, expected);
    case "not-callable":
      return { kind: "composite", callee, parts: [], returnType: UNKNOWN, isOk: false };
    case "constructor":
      return (
        (callee.type.kind === "class" &&
          callee.type.known === "partial" &&
          evaluatePartial(callee, args)) ||
        evaluateConstructor(callee, args, expected)
      );
    case "union": {
      const parts = callee.members.map((member) => evaluate(member, args, expected));
      const returnType = union(parts.map((part) => part.returnType));
      return {
        kind: "composite",
        callee,
        parts,
        returnType,
        isOk: parts.every((part) => part.isOk),
      };
    }
    case "intersection": {
      const all = callee.members.map((member) => evaluate(member, args, expected));
      const accepting = all.filter((part) => part.isOk);
      const parts = accepting.length > 0 ? accepting : mostTelling(all);
      const isOk = accepting.length > 0;
      const returnType = intersection(
        all
          .filter((part) => !isOk || part.isOk || isTopCallable(part))
          .map((part) => part.returnType),
      );
      return { kind: "composite", callee, parts, returnType, isOk };
    }
  }
}

/** It cannot be called safely, but it does say what a call returns. */
function isTopCallable(outcome: Outcome): boolean {
  return (
    outcome.kind === "overloads" && outcome.callee.signatures.every((each) => each.form === "top")
  );
}

/** That a member of an intersection is `Top[Callable]` matters only if no member has a signature. */
function mostTelling(failures: readonly Outcome[]): readonly Outcome[] {
  const specific = failures.filter((part) => !isTopCallable(part));
  return specific.length > 0 ? specific : failures;
}

function evaluateOverloads(
  callee: Overloads,
  args: readonly Argument[],
  expected: Type | undefined,
): OverloadsOutcome {
  const all =
    callee.implicit.length > 0 ? callee.implicit.map((type) => argument(type)).concat(args) : args;
  let resolution = resolveOverloads(callee.signatures, adjustArguments(callee, all), expected);
  let { returnType } = resolution;
  if (resolution.bindings.length > 0) {
    const binding = resolution.bindings[0];
    returnType = refineResult(callee, binding, all) ?? returnType;
    if (binding.errors.length > 0)
      resolution = { ...resolution, bindings: [], failed: binding, failedIndex: -1 };
  }
  const isOk = resolution.bindings.length > 0 && !callee.isPossiblyMissing;
  return { kind: "overloads", callee, args, resolution, returnType, isOk };
}

export function leavesOf(outcome: Outcome): readonly OverloadsOutcome[] {
  return outcome.kind === "overloads" ? [outcome] : outcome.parts.flatMap(leavesOf);
}

/** The bindings that decided the outcome, whether they succeeded or not. */
export function bindingsOf(outcome: Outcome): readonly Binding[] {
  if (outcome.kind === "overloads") {
    const { failed, bindings } = outcome.resolution;
    return failed ? [failed] : bindings;
  }
  return outcome.parts.length === 1
    ? bindingsOf(outcome.parts[0])
    : outcome.parts.flatMap(bindingsOf);
}

/** `Any` and `Never` do not count, as the typing specification says; `Unknown` might be one. */
export function isInstanceOf(given: Type, cls: ClassLiteral): boolean {
  const type = resolveAlias(given);
  switch (type.kind) {
    case "dynamic":
      return type.name !== "Any";
    case "union":
      return type.members.every((member) => isInstanceOf(member, cls));
    case "intersection":
      return type.positive.some((member) => isInstanceOf(member, cls));
    case "typevar":
      return isInstanceOf(upperBoundOf(type), cls);
    default: {
      const own = classOfInstance(type);
      if (own) return isSubclassOf(own, cls);
      const fallback = fallbackInstanceOf(type);
      return fallback !== undefined && isInstanceOf(fallback, cls);
    }
  }
}

function evaluateConstructor(
  callee: Constructor,
  args: readonly Argument[],
  expected: Type | undefined,
): Outcome {
  const cls = originOf(callee.cls);
  const parts: Outcome[] = [];
  const finish = (returnType: Type): Outcome => {
    const isOk = parts.every((part) => part.isOk);
    return { kind: "composite", callee, parts, returnType, isOk };
  };
  const isInstance = (type: Type): boolean => type === callee.instance || isInstanceOf(type, cls);
  let allocated: Outcome | undefined;
  let isAmbiguous = false;
  for (const stage of [callee.metaclassCall, callee.allocator]) {
    if (!stage) continue;
    const outcome = evaluate(stage, args, expected);
    const isPromised = parts.push(outcome) > 1;
    const candidates = candidateReturns(outcome);
    const instances = candidates.filter(isInstance).length;
    // With no matching overload, only a method that always returns an instance is known to do so.
    if (!outcome.isOk && bindingsOf(outcome).length === 0 && instances < candidates.length)
      return finish(isPromised ? withDefaults(callee) : UNKNOWN);
    if (candidates.length > 0 && instances === 0) return finish(outcome.returnType);
    if (stage === callee.allocator) allocated = outcome;
    else isAmbiguous = instances < candidates.length;
    // A stage that rejects the arguments raises, so the later ones do not run.
    if (!outcome.isOk) return finish(constructedType(callee, allocated, undefined));
  }
  const initialized = callee.initializer && evaluate(callee.initializer, args, expected);
  if (initialized) parts.push(initialized);
  if (isAmbiguous) return finish(parts[0].returnType);
  const constructed = constructedType(callee, allocated, initialized);
  return finish(
    (parts.every((part) => part.isOk) && refineConstructed(callee, args, constructed, expected)) ||
      constructed,
  );
}

/** What the stage may return. If no overload matched, it could have been any of them. */
function candidateReturns(outcome: Outcome): readonly Type[] {
  if (outcome.kind === "composite")
    return outcome.callee.kind === "constructor"
      ? [outcome.returnType]
      : outcome.parts.flatMap(candidateReturns);
  const bindings = bindingsOf(outcome);
  return (bindings.length > 0 ? bindings : outcome.callee.signatures).map(
    (each) => each.returnType,
  );
}

/** `__new__` decides the class of the result, and both methods contribute type arguments. */
function constructedType(
  callee: Constructor,
  allocated: Outcome | undefined,
  initialized: Outcome | undefined,
): Type {
  const { instance, variables } = callee;
  const allocations = allocated ? bindingsOf(allocated) : [];
  const initializations = initialized ? bindingsOf(initialized) : [];
  if (allocated?.isOk && allocations.some((each) => each.signature.returnType !== instance)) {
    if (allocations.length > 1 || !variables || initializations.length === 0)
      return allocations.length === 1 && allocated.returnType === UNKNOWN
        ? withDefaults(callee)
        : allocated.returnType;
  }
  if (!variables) return instance;
  const [allocation] = allocations.length === 1 ? allocations : [];
  const isAmbiguous = initialized?.isOk && initialized.returnType === UNKNOWN;
  if (allocations.length > 1 && allocated!.returnType !== UNKNOWN && initializations.length === 0)
    return allocated!.returnType;
  if (initializations.length === 0 || isAmbiguous) {
    if (allocation && allocation.returnType !== UNKNOWN) return allocation.returnType;
    return withDefaults(callee);
  }
  if (!allocation) return union(initializations.map((each) => each.returnType));
  return union(initializations.map((each) => combine(callee, allocation, each)));
}

function withDefaults({ instance, variables }: Constructor): Type {
  return variables ? specialize(instance, specializeWithDefaults(variables, [])) : instance;
}

function combine(callee: Constructor, allocation: Binding, initialization: Binding): Type {
  const declared = allocation.signature.returnType;
  const template =
    declared === callee.instance || declared === UNKNOWN
      ? initialization.signature.returnType
      : declared;
  const context =
    mergeContexts(allocation.signature.context, initialization.signature.context) ??
    callee.variables!;
  const values = context.variables.map((variable) => {
    const found = [allocation, initialization].flatMap((each) => each.valueOf(variable) ?? []);
    const known = found.filter((value) => value !== UNKNOWN);
    if (known.length < 2) return known[0] ?? found[0];
    return variable.declaration.varKind === "TypeVar" ? union(known) : known[1];
  });
  return specialize(template, specializeWithDefaults(context, values));
}
