import { memberOf } from "../members/index.js";
import { memo2 } from "../query/memo.js";
import type { TextRange } from "../text/range.js";
import { resolveAlias } from "../types/aliases.js";
import type { Reporter } from "../types/inference-context.js";
import { Policy } from "../types/lookup.js";
import type { Type } from "../types/model.js";
import { argument, type Argument } from "./arguments.js";
import type { Binding } from "./binding/binding.js";
import { calleeOf } from "./callee.js";
import { bindingsOf, evaluate, type Outcome } from "./evaluate.js";
import { reportOutcome, reportPossiblyMissingMethods } from "./report/outcome.js";

export type CallErrorKind = "not-callable" | "possibly-not-callable" | "binding";

export class CallResult {
  readonly returnType: Type;
  readonly error: CallErrorKind | undefined;

  constructor(readonly outcome: Outcome) {
    this.returnType = outcome.returnType;
    this.error = errorKindOf(outcome);
  }

  /** The signatures that decided the call, with the arguments that each parameter got. */
  get bindings(): readonly Binding[] {
    return bindingsOf(this.outcome);
  }

  /** Reports what is wrong with the call, if anything is. `range` is the whole call. */
  report(cx: Reporter, range: TextRange): void {
    if (this.error) reportOutcome(cx, range, this.outcome);
    reportPossiblyMissingMethods(cx, range, this.outcome);
  }
}

export function errorKindOf(outcome: Outcome): CallErrorKind | undefined {
  if (outcome.isOk) return undefined;
  if (outcome.kind === "overloads")
    return outcome.resolution.bindings.length > 0 ? "possibly-not-callable" : "binding";
  const kinds = outcome.parts.map(errorKindOf);
  if (outcome.callee.kind === "constructor" || kinds.includes("binding")) return "binding";
  return kinds.every((kind) => kind === "not-callable") ? "not-callable" : "possibly-not-callable";
}

export function callType(callee: Type, args: readonly Argument[], expected?: Type): CallResult {
  return new CallResult(evaluate(calleeOf(callee), args, expected));
}

export interface DunderResult {
  readonly status: "ok" | "missing" | "possibly-missing" | "failed";
  /** Undefined only if the method is missing. */
  readonly returnType: Type | undefined;
  readonly call: CallResult | undefined;
}

const MISSING: DunderResult = { status: "missing", returnType: undefined, call: undefined };

/** Operators, subscripts and loops meet the same few pairs of types all over a program. */
const callWithType = memo2((method: Type, operand: Type | undefined) =>
  callType(method, operand ? [argument(operand)] : []),
);

function isBareArgument({ kind, node, infer }: Argument): boolean {
  return kind === "positional" && node === undefined && infer === undefined;
}

/** Calls a special method as Python does implicitly: found on the type, not on the instance. */
export function callDunder(
  receiver: Type,
  name: string,
  args: readonly Argument[],
  policy = 0,
  expected?: Type,
): DunderResult {
  const method = memberOf(resolveAlias(receiver), name, policy | Policy.NoInstanceFallback);
  if (!method.type) return MISSING;
  const isPlain = expected === undefined && args.length <= 1 && args.every(isBareArgument);
  const call = isPlain
    ? callWithType(method.type, args.at(0)?.type)
    : callType(method.type, args, expected);
  const status = call.error ? "failed" : method.possiblyUndefined ? "possibly-missing" : "ok";
  return { status, returnType: call.returnType, call };
}
