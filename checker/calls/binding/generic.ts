import { isAssignableTo, varianceIn } from "../../relations/index.js";
import { UNKNOWN, UNSOLVED } from "../../types/atoms.js";
import {
  dynamicArgumentFor,
  indexOfVariable,
  specializeWithDefaults,
} from "../../types/generics.js";
import { collectTypeVars, someType } from "../../types/mapper.js";
import { type GenericContext, Holds, type Type, type TypeVarType } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { paramSpecOf, type Signature } from "../../types/signature.js";
import { specialize, substitute } from "../../types/substitute.js";
import {
  concatShapes,
  exactTupleOf,
  fixedShape,
  homogeneousShape,
  tupleOf,
} from "../../types/tuples.js";
import { boundsOf, isParamSpec, isTypeVarTuple } from "../../types/typevars.js";
import { resolveAlias } from "../../types/aliases.js";
import { filterUnion } from "../../types/union.js";
import { type Argument, argument } from "../arguments.js";
import { collect } from "../solver/collect.js";
import { Evidence, type Violation } from "../solver/evidence.js";
import { type Expectation, expectationOf, narrowingTargetsOf } from "../solver/expected.js";
import { freshen, mentionsAny } from "../solver/freshen.js";
import { type Solution, solve } from "../solver/solve.js";
import type { Binding } from "./binding.js";
import { checkSlot, inferSlot, startBinding } from "./check.js";
import { checkForwarded, passedThrough } from "./forwarding.js";
import { type Matching, matchArguments, type Slot } from "./matching.js";

export function checkGeneric(
  signature: Signature,
  args: readonly Argument[],
  matching: Matching,
  expected: Type | undefined,
): Binding {
  const context = signature.context!;
  const retry = (): Binding => {
    const fresh = freshen(signature);
    return checkUnderExpected(fresh, matchArguments(fresh, args), expected);
  };
  if (expected && mentionsAny(expected, context)) return retry();
  const binding = checkUnderExpected(signature, matching, expected);
  return binding.actuals.some((actual) => mentionsAny(actual, context)) ? retry() : binding;
}

/** Of an expected union, the first member that the call can produce decides. */
function checkUnderExpected(
  signature: Signature,
  matching: Matching,
  expected: Type | undefined,
): Binding {
  const { context, returnType } = signature;
  if (!expected || !(returnType.flags & Holds.TypeVar))
    return new GenericCall(signature, matching, undefined).run();
  for (const target of narrowingTargetsOf(expected)) {
    const expectation = expectationOf(context!, returnType, target);
    if (!expectation) continue;
    const binding = new GenericCall(signature, matching, expectation).run();
    if (binding.errors.length === 0 && isAssignableTo(binding.returnType, target)) return binding;
  }
  return new GenericCall(
    signature,
    matching,
    expectationOf(context!, returnType, resolveAlias(expected)),
  ).run();
}

/** The argument's type may depend on the values of the variables. */
function isOpen(slot: Slot): boolean {
  return slot.arg.infer !== undefined && (slot.formal.flags & Holds.TypeVar) !== 0;
}

class GenericCall {
  private readonly context: GenericContext;
  private readonly binding: Binding;
  /** The ParamSpec that the call solves, if its last two parameters pass arguments on. */
  private readonly paramSpec: TypeVarType | undefined;
  /** The TypeVarTuple that `*args` solves. */
  private readonly variadic: TypeVarType | undefined;
  private readonly violations = new Map<Slot, Violation>();

  constructor(
    private readonly signature: Signature,
    matching: Matching,
    private readonly expectation: Expectation | undefined,
  ) {
    this.context = signature.context!;
    this.binding = startBinding(signature, matching);
    const paramSpec = paramSpecOf(signature);
    this.paramSpec = paramSpec && this.owns(paramSpec) ? paramSpec : undefined;
    const packed = signature.parameters.find(
      (param) => param.kind === "variadic" && param.unpacked,
    );
    const middle = packed && (exactTupleOf(resolveAlias(packed.type))?.variable ?? packed.type);
    this.variadic = middle?.kind === "typevar" && isTypeVarTuple(middle) ? middle : undefined;
  }

  run(): Binding {
    const { binding } = this;
    this.inferArguments(this.expectation?.hints ?? []);
    for (let round = this.extraRounds(); round > 0 && this.inferAgain(); round--);
    const arityErrors = binding.errors.length;
    this.finish();
    // `[Dog]` fits `list[type[T]]` only once it is inferred under the value that it gives `T`.
    if (binding.errors.length > arityErrors && binding.slots.some(isOpen) && this.inferAgain()) {
      binding.errors.length = arityErrors;
      this.finish();
    }
    return binding;
  }

  /** Infers the arguments under what they say of the variables so far. True if a type changed. */
  private inferAgain(): boolean {
    const guesses = this.solveArguments(true).map((value, at) => {
      const hint = this.expectation?.hints[at];
      if (!value || isParamSpec(this.context.variables[at])) return hint;
      if (this.isFromBlindLambda(this.context.variables[at], value)) return hint;
      // `Unknown` may only be what an argument was before it had a context.
      return value.kind === "union" ? filterUnion(value, (member) => member !== UNKNOWN) : value;
    });
    return this.inferArguments(guesses);
  }

  /** `lambda v: [v]` gives a `list[Unknown]` until `v` is known, which must not pin the next round. */
  private isFromBlindLambda(variable: TypeVarType, value: Type): boolean {
    if (value === UNKNOWN || !someType(value, (part) => part === UNKNOWN, Holds.Dynamic))
      return false;
    return this.binding.slots.every(
      (slot) =>
        !collectTypeVars(slot.formal).includes(variable) ||
        (isOpen(slot) && slot.formal.kind === "callable"),
    );
  }

  private finish(): void {
    const { binding, context, signature } = this;
    binding.solution = this.solveArguments(false);
    const specialization = specializeWithDefaults(context, binding.solution);
    binding.returnType = passedThrough(binding, specialize(signature.returnType, specialization));
    const reported = new Set<Argument>();
    binding.slots.forEach((slot, at) => {
      const violation = this.violations.get(slot);
      if (violation && !reported.has(slot.arg)) {
        reported.add(slot.arg);
        const { variable, type } = violation;
        binding.errors.push({ kind: "violated-bound", arg: slot.arg, variable, actual: type });
      } else if (!violation && !this.isForwarded(slot) && slot.formal !== this.variadic)
        checkSlot(binding, at, specialize(slot.formal, specialization));
    });
    if (this.variadic) this.checkVariadic(this.variadic);
    if (this.paramSpec) {
      const slots = binding.slots.filter((slot) => this.isForwarded(slot));
      checkForwarded(binding, slots, specialize(this.paramSpec, specialization));
    }
  }

  private owns(variable: TypeVarType): boolean {
    return indexOfVariable(this.context, variable) >= 0;
  }

  private isForwarded(slot: Slot): boolean {
    return !!this.paramSpec && slot.parameterIndex >= this.signature.parameters.length - 2;
  }

  /** Infers each argument under its parameter's type, as far as that is known. True if a type changed. */
  private inferArguments(known: Solution): boolean {
    const { binding } = this;
    let changed = false;
    binding.slots.forEach((slot, at) => {
      if (this.isForwarded(slot)) return void (binding.actuals[at] ??= UNKNOWN);
      const context =
        slot.arg.infer &&
        (slot.formal === this.variadic
          ? this.packedContextFor(slot, known)
          : this.contextFor(slot.formal, known));
      const actual = inferSlot(binding, slot, context);
      changed ||= actual !== binding.actuals[at];
      binding.actuals[at] = actual;
    });
    return changed;
  }

  /** The element of the TypeVarTuple's value that an argument of `*args` falls to. */
  private packedContextFor(slot: Slot, known: Solution): Type | undefined {
    const value = known[indexOfVariable(this.context, this.variadic!)];
    const shape = value && exactTupleOf(value);
    const packed = this.binding.slots.filter((each) => each.formal === this.variadic);
    return shape?.prefix[packed.indexOf(slot)];
  }

  private contextFor(formal: Type, known: Solution): Type | undefined {
    const { context } = this;
    if (formal.kind === "typevar" && this.owns(formal)) {
      if (isTypeVarTuple(formal)) return undefined;
      return known[indexOfVariable(context, formal)] ?? boundsOf(formal).upper;
    }
    return substitute(formal, (variable) => {
      const at = indexOfVariable(context, variable);
      return at < 0 ? undefined : (known[at] ?? dynamicArgumentFor(variable, UNSOLVED));
    });
  }

  /** A variable that occurs twice carries what one argument says to the inference of another. */
  private extraRounds(): number {
    const { slots } = this.binding;

    if (!slots.some(isOpen)) return 0;
    const counts = new Map<Type, number>();
    for (const slot of slots) {
      const count = (type: Type): boolean => {
        if (type.kind === "typevar")
          counts.set(type.identity, (counts.get(type.identity) ?? 0) + 1);
        return false;
      };
      if (!this.isForwarded(slot)) someType(slot.formal, count, Holds.TypeVar);
    }
    return collectTypeVars(...slots.filter(isOpen).map((slot) => slot.formal)).filter(
      (variable) =>
        this.owns(variable) && !isParamSpec(variable) && counts.get(variable.identity)! > 1,
    ).length;
  }

  private gather(): Evidence {
    const { slots, actuals } = this.binding;
    const evidence = new Evidence(this.context);
    this.violations.clear();
    slots.forEach((slot, at) => {
      if (this.isForwarded(slot) || slot.formal === this.variadic) return;
      collect(evidence, this.formalFor(slot, actuals[at], evidence), actuals[at]);
      const violation = evidence.takeViolation();
      if (violation) this.violations.set(slot, violation);
    });
    if (this.variadic) collect(evidence, this.variadic, this.packedArguments());
    if (evidence.vague.size > 0) this.revisitCallbacks(evidence);
    return evidence;
  }

  /** A callback that accepts the packed arguments is asked about those alone, which picks its overload. */
  private formalFor({ formal }: Slot, actual: Type, evidence: Evidence): Type {
    const { variadic } = this;
    if (!variadic || formal.kind !== "callable" || !(formal.flags & Holds.TypeVar)) return formal;
    if (varianceIn(formal, variadic) !== "contravariant") return formal;
    const packed = this.packedArguments();
    const called = substitute(formal, (each) => (each === variadic ? packed : undefined));
    return isAssignableTo(actual, evidence.erase(called)) ? called : formal;
  }

  /** A generic callback's result is clearer once the other arguments say what it is called with. */
  private revisitCallbacks(evidence: Evidence): void {
    const { slots, actuals } = this.binding;
    const known = solve(evidence).map((value) =>
      value && !evidence.vague.has(value) ? value : undefined,
    );
    if (!known.some(Boolean)) return;
    slots.forEach((slot, at) => {
      if (slot.formal.kind !== "callable") return;
      collect(
        evidence,
        substitute(slot.formal, (variable) => known[indexOfVariable(this.context, variable)]),
        actuals[at],
      );
      evidence.takeViolation();
    });
  }

  /** The values that fall to the TypeVarTuple of `*args`, as one tuple. */
  private packedArguments(): Type {
    const { slots, actuals } = this.binding;
    let shape = fixedShape([]);
    slots.forEach((slot, at) => {
      if (slot.formal !== this.variadic) return;
      const part = slot.count === "one" ? fixedShape([actuals[at]]) : homogeneousShape(actuals[at]);
      shape = concatShapes(shape, part);
    });
    return tupleOf(shape);
  }

  /** A guess guides the next round of inference, so it is as wide as a user would write it. */
  private solveArguments(isGuess: boolean): Solution {
    const { expectation, context } = this;
    const evidence = this.gather();
    context.variables.forEach((variable, at) => {
      const partial = expectation?.partial[at];
      if (partial) evidence.add(variable, partial, "covariant");
    });
    const solution = solve(evidence, (variable, lower) => {
      const promoted = promote(lower);
      if (promoted === lower || !(isGuess || this.isMutableInResult(variable))) return lower;
      const hint = expectation?.hints[indexOfVariable(context, variable)];
      return hint && isAssignableTo(lower, hint) && !isAssignableTo(promoted, hint)
        ? lower
        : promoted;
    });
    if (!expectation) return solution;
    const { preferred } = expectation;
    const wanted = solution.map((value, at) =>
      // An argument's parameter list has names and defaults that an expected `Callable` lacks.
      isParamSpec(context.variables[at]) &&
      varianceIn(this.signature.returnType, context.variables[at]) !== "invariant"
        ? (value ?? preferred[at])
        : (preferred[at] ?? value),
    );
    // Where the arguments give no value but only limit one, it is they that are wrong.
    const isFree = (at: number): boolean =>
      !evidence.bounds.get(context.variables[at].identity)?.lower.length &&
      evidence.choices.length === 0;
    return wanted.every((value, at) => value === solution[at] || isFree(at)) || this.accepts(wanted)
      ? wanted
      : solution;
  }

  private isMutableInResult(variable: TypeVarType): boolean {
    const { returnType } = this.signature;
    if (returnType.kind === "typevar" || !(returnType.flags & Holds.TypeVar)) return false;
    const variance = varianceIn(returnType, variable);
    return variance === "invariant" || variance === "contravariant";
  }

  private accepts(solution: Solution): boolean {
    const { slots, actuals } = this.binding;
    const specialization = specializeWithDefaults(this.context, solution);
    const { variadic } = this;
    if (variadic && !isAssignableTo(this.packedArguments(), specialize(variadic, specialization)))
      return false;
    return slots.every(
      (slot, at) =>
        !(slot.formal.flags & Holds.TypeVar) ||
        this.isForwarded(slot) ||
        slot.formal === variadic ||
        isAssignableTo(actuals[at], specialize(slot.formal, specialization)),
    );
  }

  private checkVariadic(variadic: TypeVarType): void {
    const { binding } = this;
    const expected = binding.valueOf(variadic) ?? tupleOf(homogeneousShape(variadic));
    const actual = this.packedArguments();
    // A callback's defaults and overloads let it take more argument lists than one tuple describes.
    const isForCallback = binding.slots.some(
      ({ formal }) =>
        resolveAlias(formal).kind === "callable" && collectTypeVars(formal).includes(variadic),
    );
    if (isForCallback || isAssignableTo(actual, expected)) return;
    const parameter = this.signature.parameters.find((param) => param.kind === "variadic")!;
    const nodes = binding.slots.flatMap(
      (slot) => (slot.formal === variadic && slot.arg.node) || [],
    );
    const node = nodes.length > 0 ? { start: nodes[0].start, end: nodes.at(-1)!.end } : undefined;
    binding.errors.push({
      kind: "wrong-type",
      arg: argument(actual, { node }),
      parameter,
      expected,
      actual,
    });
  }
}
