import { resolveAlias } from "../types/aliases.js";
import { UNKNOWN, UNSOLVED } from "../types/atoms.js";
import { callableType } from "../types/callables.js";
import { isClassType } from "../types/classes.js";
import { indexOfVariable } from "../types/generics.js";
import { knownInstance } from "../types/known-classes.js";
import { knownObject } from "../types/known-objects.js";
import { collectTypeVars } from "../types/mapper.js";
import type { Type, TypeVarType } from "../types/model.js";
import { promote } from "../types/promote.js";
import {
  gradualSignature,
  isKeyword,
  isPositional,
  isVariadic,
  type Parameter,
  parameter,
  paramSpecOf,
  type Signature,
  updateSignature,
} from "../types/signature.js";
import { substituteSignatures } from "../types/substitute.js";
import { exactTupleOf } from "../types/tuples.js";
import { isTypeVarTuple } from "../types/typevars.js";
import { union } from "../types/union.js";
import { type Argument, typeOfArgument, withArgumentType } from "./arguments.js";
import { asCallables } from "./as-callable.js";
import type { Binding } from "./binding/binding.js";
import { checkTypes } from "./binding/check.js";
import type { BindingError } from "./binding/errors.js";
import { matchArguments } from "./binding/matching.js";
import { type Constructor, overloads } from "./callee.js";
import type { Outcome } from "./evaluate.js";
import { upcalls } from "./upcalls.js";

/** Errors that only a complete call can be sure of. */
function isPremature(error: BindingError): boolean {
  if (error.kind === "forwarded") return isPremature(error.error);
  if (error.kind !== "wrong-type") return error.kind === "missing";
  // A value of unknown size need not reach the parameter at all.
  const { arg } = error;
  return arg.kind === "double-starred" ? !upcalls.spreadSchemaOf(arg.type) : !hasKnownLength(arg);
}

/** Binds some of a signature's parameters. The others are left for a later call. */
function bindPartially(target: Signature, args: readonly Argument[]): Binding {
  const binding = checkTypes(target, args, matchArguments(target, args), undefined);
  binding.errors.splice(0, Infinity, ...binding.errors.filter((error) => !isPremature(error)));
  return binding;
}

/** `functools.partial(f, ...)`. Undefined where the class's own signature has to do. */
export function evaluatePartial(
  callee: Constructor,
  args: readonly Argument[],
): Outcome | undefined {
  if (args[0]?.kind !== "positional") return undefined;
  const context = callableType([gradualSignature(UNSOLVED)]);
  const plain = typeOfArgument(args[0]);
  const wrapped = plain.kind === "callable" ? typeOfArgument(args[0], context) : plain;
  const resolved = resolveAlias(wrapped);
  const callables =
    resolved.kind === "dynamic"
      ? [callableType([gradualSignature(resolved)])]
      : asCallables(wrapped);
  if (!callables) return undefined;
  const given = args.slice(1).map((arg) => withArgumentType(arg, typeOfArgument(arg)));
  const finish = (returnType: Type, bindings: readonly Binding[], failed?: Binding): Outcome => ({
    kind: "overloads",
    callee: overloads(callee.type, failed ? [failed.signature] : []),
    args,
    resolution: { returnType, bindings, failed, failedIndex: 0, expansionLimit: undefined },
    returnType,
    isOk: !failed,
  });
  // A constructor has two signatures, which are not merged into one.
  if (isClassType(resolved) || resolved.kind === "subclass-of")
    return finish(knownInstance("partial", [UNKNOWN]), []);

  const isExact = given.every(hasKnownLength);
  const results: Type[] = [];
  let failed: Binding | undefined;
  for (const { signatures } of callables) {
    const bindings = signatures.map((each) => bindPartially(each, given));
    let fitting = bindings.filter((binding) => binding.errors.length === 0);
    if (fitting.length === 0) {
      failed ??=
        bindings.find((binding) => binding.errors.every((error) => error.kind === "wrong-type")) ??
        bindings[0];
      fitting = bindings.length === 1 ? bindings : [];
    }
    const remaining = [...new Set(fitting.map(remainingSignature))];
    if (isExact && remaining.length > 0)
      results.push(knownObject({ form: "partial", type: callableType(remaining), wrapped }));
    else
      results.push(
        knownInstance("partial", [
          fitting.length > 0 ? union(fitting.map((each) => each.returnType)) : UNKNOWN,
        ]),
      );
  }
  return finish(union(results), [], failed);
}

function hasKnownLength(arg: Argument): boolean {
  if (arg.kind !== "starred") return arg.kind !== "double-starred";
  const shape = exactTupleOf(resolveAlias(arg.type));
  return shape !== undefined && !shape.variable;
}

const KIND_ORDER: Record<Parameter["kind"], number> = {
  "positional-only": 0,
  "positional-or-keyword": 0,
  variadic: 1,
  "keyword-only": 2,
  "keyword-variadic": 3,
};

function remainingSignature(binding: Binding): Signature {
  const { signature, slots, actuals, forwarded } = binding;
  let parameters: Parameter[] = [];
  let isKeywordOnly = false;
  signature.parameters.forEach((param, index) => {
    const at = slots.findIndex((slot) => slot.parameterIndex === index);
    const isNamed = at >= 0 && slots[at].keyword !== undefined && isKeyword(param);
    if (isVariadic(param)) return void parameters.push(param);
    if (at >= 0 && !isNamed) return;
    // After a parameter that is passed by name, no later one can be passed by position.
    isKeywordOnly ||= isNamed && isPositional(param);
    const kind = isKeywordOnly ? "keyword-only" : param.kind;
    const defaults = isNamed ? { hasDefault: true, defaultType: actuals[at] } : {};
    parameters.push(parameter(kind, param.name, param.type, { ...param, ...defaults }));
  });
  let { form } = signature;
  const paramSpec = paramSpecOf(signature);
  if (forwarded && paramSpec && binding.valueOf(paramSpec)) {
    const tail = remainingSignature(forwarded);
    const own = parameters.slice(0, -2);
    parameters = [
      ...own.filter(isPositional),
      ...tail.parameters,
      ...own.filter((param) => !isPositional(param)),
    ];
    form = tail.form;
  }
  parameters.sort((left, right) => KIND_ORDER[left.kind] - KIND_ORDER[right.kind]);
  const open = collectTypeVars(...parameters.map((param) => param.type));
  const valueOf = (variable: TypeVarType): Type | undefined => {
    if (!signature.context || indexOfVariable(signature.context, variable) < 0) return undefined;
    const value = binding.valueOf(variable);
    if (!value || !open.some((each) => each.identity === variable.identity)) return value;
    // Later arguments add to a variadic variable, and need room in an ordinary one.
    return isTypeVarTuple(variable) ? undefined : promote(value);
  };
  return substituteSignatures([updateSignature(signature, { parameters, form })], valueOf)[0];
}
