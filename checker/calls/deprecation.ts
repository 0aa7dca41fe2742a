import { classDecoratorsOf } from "../members/index.js";
import type { TextRange } from "../text/range.js";
import { UNKNOWN } from "../types/atoms.js";
import { Decorated, type Deprecation } from "../types/decorator-data.js";
import type { Reporter } from "../types/inference-context.js";
import { asKnownObject } from "../types/known-objects.js";
import { type ClassLiteral, type FunctionType, type Type } from "../types/model.js";
import { semantics } from "../types/semantics.js";
import type { Binding } from "./binding/binding.js";
import type { CallResult } from "./call.js";
import type { Outcome } from "./evaluate.js";
import { functionOf } from "./report/describe.js";

function deprecationOfClass(cls: ClassLiteral): Deprecation | undefined {
  if (cls.origin.kind !== "statement" || cls.origin.node.decorators.length === 0) return undefined;
  for (const decorator of classDecoratorsOf(cls)) {
    const deprecated = asKnownObject(decorator, "deprecated");
    if (deprecated) return deprecated.deprecation;
  }
  return undefined;
}

function reportDeprecated(
  cx: Reporter,
  range: TextRange,
  subject: string,
  { message }: Deprecation,
): void {
  const diagnostic = cx.report("deprecated", range, `The ${subject} is deprecated`);
  if (message) diagnostic.label(message);
}

/** Reports a use of a function, method or class that is decorated with `@deprecated`. */
export function checkDeprecated(cx: Reporter, range: TextRange, type: Type): void {
  if (type.kind === "class") {
    const deprecation = deprecationOfClass(type);
    if (deprecation) reportDeprecated(cx, range, `class \`${type.name}\``, deprecation);
    return;
  }
  const fn = type.kind === "bound-method" ? type.fn : type;
  // A deprecated overload is reported only where a call selects it.
  if (fn.kind === "function" && fn.deprecation && !(fn.decorators & Decorated.Overload))
    reportDeprecated(cx, range, `function \`${fn.name}\``, fn.deprecation);
}

function deprecatedOverloadOf({ signature: { definition } }: Binding): FunctionType | undefined {
  if (definition?.kind !== "function" || definition.node.decorators.length < 2) return undefined;
  const fn = semantics.bindingType(definition);
  return fn.kind === "function" && fn.deprecation && fn.decorators & Decorated.Overload
    ? fn
    : undefined;
}

function deprecatedFunctionsOf(outcome: Outcome, isImplicit: boolean): readonly FunctionType[] {
  if (outcome.kind === "composite") {
    const isConstructor = outcome.callee.kind === "constructor";
    const found = outcome.parts.map((part) =>
      deprecatedFunctionsOf(part, isImplicit || isConstructor),
    );
    // An intersection may run any one of its members' implementations.
    const isAvoidable =
      outcome.callee.kind === "intersection" && found.some((each) => each.length === 0);
    return isAvoidable || found.every((each) => each.length === 0) ? [] : found.flat();
  }
  const { callee, resolution } = outcome;
  const fn = functionOf(callee.source);
  if (!fn) return [];
  const isNamedByCall = !isImplicit && callee.type === callee.source;
  if (fn.deprecation && !(fn.decorators & Decorated.Overload)) return isNamedByCall ? [] : [fn];
  if (
    callee.signatures.length === 1 ||
    (resolution.returnType === UNKNOWN && resolution.bindings.length > 1) ||
    !resolution.bindings.some(deprecatedOverloadOf)
  )
    return [];
  return [
    ...new Set(resolution.bindings.flatMap((binding) => deprecatedOverloadOf(binding) ?? [])),
  ];
}

/**
 * Reports the deprecated overloads that a call selects, and the deprecated methods that it runs
 * without naming them. An operator's call is implicit: it names nothing.
 */
export function checkDeprecatedCall(
  cx: Reporter,
  range: TextRange,
  call: CallResult,
  isImplicit: boolean,
): void {
  for (const fn of deprecatedFunctionsOf(call.outcome, isImplicit))
    reportDeprecated(cx, range, `function \`${fn.name}\``, fn.deprecation!);
}
