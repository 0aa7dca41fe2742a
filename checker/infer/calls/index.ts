import { bindingsOf, type Outcome } from "../../calls/evaluate.js";
import {
  type Argument,
  callDunder,
  callType,
  checkDeprecatedCall,
  type DunderResult,
} from "../../calls/index.js";
import { inferFeatureCall, refineFeatureCall } from "../../features/index.js";
import { checkProtocolCall } from "../../features/protocol/index.js";
import { inferTyExtensionsCall } from "../../features/ty-extensions/index.js";
import type * as ast from "../../syntax/ast.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { inferClassMakingCall } from "../classes/index.js";
import type { Inference } from "../context.js";
import { inferTypingCall } from "../generics/index.js";
import { checkAbstractCall } from "./abstract-calls.js";
import { PendingArguments } from "./arguments.js";
import { reportRevealedType } from "./directives.js";
import { finishKnownCall, inferDirectiveCall } from "./known-functions.js";
import { bindTypeGuard } from "./type-guards.js";

export function inferCall(cx: Inference, call: ast.Call, expected: Type | undefined): Type {
  const callee = cx.infer(call.func);
  if (callee === NEVER && isNamedRevealType(call)) return revealInDeadCode(cx, call);
  const special =
    inferTypingCall(cx, call, callee) ??
    inferClassMakingCall(cx, call, callee) ??
    inferFeatureCall(cx, call, callee, expected) ??
    (callee.kind === "function" && callee.known ? inferDirectiveCall(cx, call, callee) : undefined);
  return special ?? inferOrdinaryCall(cx, call, callee, expected);
}

function isNamedRevealType({ func, arguments: { args } }: ast.Call): boolean {
  const name = func.kind === "Attribute" ? func.attr.text : func.kind === "Name" && func.name;
  return name === "reveal_type" && args.length === 1;
}

/** In unreachable code an imported `reveal_type` is `Never` like any variable, but it still reveals. */
function revealInDeadCode(cx: Inference, call: ast.Call): Type {
  const [revealed] = call.arguments.args;
  const type = inferOrdinaryCall(cx, call, NEVER, undefined);
  reportRevealedType(cx, revealed, cx.typeOf(revealed));
  return type;
}

/** Binds the arguments to the callee's signatures, and reports what does not fit. */
export function inferOrdinaryCall(
  cx: Inference,
  call: ast.Call,
  callee: Type,
  expected: Type | undefined,
): Type {
  const pending = PendingArguments.of(cx, call.arguments);
  const result = callType(callee, pending.list, expected);
  pending.commit(result);
  if (knownClassOfInstance(callee) === "NotImplementedType") {
    cx.report("call-non-callable", call, "`NotImplemented` is not callable")
      .secondary(cx.span(call.func), "Did you mean `NotImplementedError`?")
      .concise("`NotImplemented` is not callable - did you mean `NotImplementedError`?");
    return UNKNOWN;
  }
  result.report(cx, call);
  checkProtocolCall(cx, call, callee);
  checkAbstractCall(cx, call, callee);
  checkDeprecatedCall(cx, call.func, result, false);
  const returned = bindTypeGuard(cx, call, result, knownResult(cx, call, result.outcome));
  return refineFeatureCall(cx, call, callee, returned);
}

/** The result, with what known functions add to it. Each member of a union speaks for itself. */
function knownResult(cx: Inference, call: ast.Call, outcome: Outcome): Type {
  const { callee, returnType } = outcome;
  if (outcome.kind === "composite" && callee.kind === "union")
    return union(outcome.parts.map((part) => knownResult(cx, call, part)));
  const fn = callee.type;
  const known =
    fn.kind === "function" && fn.known && outcome.isOk
      ? finishKnownCall(cx, call, fn, bindingsOf(outcome)[0])
      : undefined;
  return known ?? inferTyExtensionsCall(cx, call, fn, returnType) ?? returnType;
}

/** Calls a special method. Expressions among the arguments are inferred under its parameters' types. */
export function inferDunderCall(
  cx: Inference,
  receiver: Type,
  name: string,
  args: readonly (ast.Expr | Argument)[],
  expected?: Type,
): DunderResult {
  const pending = new PendingArguments(cx);
  for (const arg of args) {
    if ("id" in arg) pending.addExpression(arg);
    else pending.list.push(arg);
  }
  const result = callDunder(receiver, name, pending.list, 0, expected);
  pending.commit(result.call);
  return result;
}
