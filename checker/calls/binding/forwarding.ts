import { isSatisfiable, whenAssignable } from "../../relations/index.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { specializeWithDefaults } from "../../types/generics.js";
import { Holds, type Type } from "../../types/model.js";
import { paramSpecOf, paramSpecPair, signature, type Signature } from "../../types/signature.js";
import { specialize } from "../../types/substitute.js";
import { homogeneousTuple } from "../../types/tuples.js";
import { type Argument, argument, typeOfArgument } from "../arguments.js";
import { asCallables } from "../as-callable.js";
import type { Binding } from "./binding.js";
import { bindSignature } from "./check.js";
import { matchArguments, type Slot } from "./matching.js";
import { resolveOverloads } from "./overloads.js";

/** The arguments that reach `*args: P.args, **kwargs: P.kwargs`, less those that other parameters took. */
function forwardedArguments(binding: Binding, slots: readonly Slot[]): Argument[] {
  const whole = new Set<Argument>();
  return slots.flatMap((slot) => {
    const { arg, element, keyword, count } = slot;
    const isShared = binding.slots.some((other) => other.arg === arg && !slots.includes(other));
    if (
      !isShared ||
      (count !== "one" &&
        arg.kind === "double-starred" &&
        slots.every((other) => other.arg !== arg || other === slot))
    ) {
      if (whole.has(arg) || (isShared && count === "hidden")) return [];
      whole.add(arg);
      return arg;
    }
    if (count === "one") return argument(element!, { name: keyword, node: arg.node });
    if (arg.kind !== "starred") return [];
    return argument(homogeneousTuple(element!), { kind: "starred", node: arg.node });
  });
}

/** If no overload of the callback fits, the errors of the first of the right arity are reported. */
function closestOverload(signatures: readonly Signature[], args: readonly Argument[]): Binding {
  const plausible = signatures.find((each) => matchArguments(each, args).errors.length === 0);
  return bindSignature(plausible ?? signatures[0], args);
}

function signaturesOfValue(value: Type): readonly Signature[] {
  if (value.kind === "callable") return value.signatures;
  if (value.kind !== "typevar") return [];
  return [signature({ parameters: paramSpecPair(value), returnType: UNKNOWN })];
}

/** Checks forwarded arguments as a call of the signatures that the ParamSpec was solved to. */
export function checkForwarded(binding: Binding, slots: readonly Slot[], value: Type): void {
  const signatures = signaturesOfValue(value);
  const args = forwardedArguments(binding, slots);
  const resolution =
    signatures.length > 0 ? resolveOverloads(signatures, args, undefined) : undefined;
  const inner =
    resolution &&
    (resolution.bindings[0] ?? resolution.failed ?? closestOverload(signatures, args));
  binding.forwarded = inner;
  if (inner) binding.takeContextsOf(inner);
  for (const slot of slots) {
    const actual = slot.element ?? typeOfArgument(slot.arg, binding.contextOf(slot.arg));
    binding.actuals[binding.slots.indexOf(slot)] = actual;
  }
  if (!inner) return;
  for (const error of inner.errors)
    binding.errors.push({ kind: "forwarded", error, target: inner.signature });
  // The callback's own variables may have reached the result through another variable.
  const { context } = inner.signature;
  if (context)
    binding.returnType = specialize(
      binding.returnType,
      specializeWithDefaults(context, inner.solution),
    );
}

/**
 * `(Callable[P, R]) -> Callable[P, R]` hands its argument on as it is: a function stays a descriptor,
 * and each overload keeps its own result, which solving `R` to their union would lose.
 */
export function passedThrough({ signature: own, slots, actuals }: Binding, solved: Type): Type {
  if (own.returnType.kind !== "callable" && own.returnType.kind !== "alias") return solved;
  const returned = resolveAlias(own.returnType);
  if (returned.kind !== "callable" || returned.signatures.length !== 1) return solved;
  const [pattern] = returned.signatures;
  if (
    pattern.parameters.length !== 2 ||
    !paramSpecOf(pattern) ||
    !(pattern.returnType.flags & Holds.TypeVar)
  )
    return solved;
  const generic = slots.filter((slot) => slot.formal.flags & Holds.TypeVar);
  if (generic.length !== 1 || resolveAlias(generic[0].formal) !== returned) return solved;
  const actual = actuals[slots.indexOf(generic[0])];
  const callables = asCallables(actual);
  if (callables?.length !== 1) return solved;
  const [{ signatures, form }] = callables;
  const keptForm = actual.kind === "function" || actual.kind === "callable" ? form : "regular";
  const fitting = signatures.filter((each) =>
    isSatisfiable(whenAssignable(each.returnType, pattern.returnType, own.context)),
  );
  if (fitting.length > 1) return callableType(fitting, keptForm);
  return solved.kind === "callable" ? callableType(solved.signatures, keptForm) : solved;
}
