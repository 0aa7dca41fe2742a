import { argument, type DunderResult } from "../../calls/index.js";
import { dunderTypeOf, faultOf } from "../../calls/operations/index.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { inferTypedDictStore } from "../../features/index.js";
import { moduleOfFile } from "../../modules/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { rangeCovering } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { originOf, specializationOf } from "../../types/classes.js";
import { show, showTogether } from "../../types/display.js";
import { knownClassOfInstance, objectType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { membersOf } from "../../types/union.js";
import { inferDunderCall } from "../calls/index.js";
import type { Inference } from "../context.js";
import type { AssignedValue } from "./assigned-value.js";

interface ItemStore {
  readonly target: ast.Subscript;
  readonly value: AssignedValue;
  /** The type of the subscripted object, of which each member is checked. */
  readonly whole: Type;
}

/** The outcome for one type of receiver. */
interface Trial {
  /** Holds the diagnostics of the store itself. */
  readonly verdict: Inference;
  /** Holds the key and the value, as `__setitem__` had them inferred. */
  readonly operands?: Inference;
}

/** Tries each member of an intersection: one that accepts the operation is enough. */
export function firstAccepting<T extends { readonly verdict: Inference }>(
  receiver: Type,
  attempt: (part: Type) => T,
): T {
  if (receiver.kind !== "intersection") return attempt(receiver);
  const parts = receiver.positive.length > 0 ? receiver.positive : [objectType()];
  // Only the whole may satisfy an annotated `self`; but it would hide the keys of a TypedDict.
  const hasKeys = parts.some(({ kind }) => kind === "typed-dict");
  const trials = (hasKeys ? parts : [...parts, receiver]).map(attempt);
  return trials.find((trial) => trial.verdict.diagnostics.length === 0) ?? trials[0];
}

export function inferSubscriptStore(
  cx: Inference,
  target: ast.Subscript,
  value: AssignedValue,
): void {
  const whole = cx.infer(target.value);
  const store = { target, value, whole };
  const trials = membersOf(resolveAlias(whole)).map((member) =>
    firstAccepting(member, (receiver) => tryStore(cx, store, receiver)),
  );
  const operands = trials.length === 1 ? trials[0].operands : undefined;
  if (operands && (!value.node || value.claim())) operands.commit();
  else cx.attempt(target.slice, undefined).commitTo(cx);
  if (trials.length > 1) value.infer(undefined);
  for (const { verdict } of trials) verdict.commit();
}

function tryStore(cx: Inference, store: ItemStore, receiver: Type): Trial {
  const { target, value, whole } = store;
  const verdict = cx.speculate();
  if (receiver.kind === "typed-dict") {
    for (const key of membersOf(resolveAlias(cx.attempt(target.slice, undefined).type)))
      inferTypedDictStore(verdict, target, receiver, key, value.infer, value.source, whole);
    return { verdict };
  }
  const operands = cx.speculate();
  const given = value.node ?? argument(value.infer(undefined));
  const result = inferDunderCall(operands, receiver, "__setitem__", [target.slice, given]);
  if (result.status !== "ok") {
    const assigned = value.node ? operands.typeOf(value.node) : value.infer(undefined);
    reportStore(verdict, store, receiver, result, operands.typeOf(target.slice), assigned);
  }
  return operands.recorded(target.slice) ? { verdict, operands } : { verdict };
}

function reportStore(
  cx: Inference,
  store: ItemStore,
  receiver: Type,
  result: DunderResult,
  key: Type,
  assigned: Type,
): void {
  const { target, value, whole } = store;
  const name = `\`${show(receiver)}\``;
  const fault = faultOf(result);
  const report = (...args: Parameters<Inference["report"]>): Diagnostic => {
    const diagnostic = cx.report(...args);
    if (whole !== receiver && resolveAlias(whole) !== receiver) noteFullType(diagnostic, whole);
    return diagnostic;
  };
  if (fault === "missing") {
    const headline = `Cannot assign to a subscript on an object of type ${name}`;
    const diagnostic = report("invalid-assignment", target, headline);
    if (isUserDefined(receiver))
      diagnostic.help(`Consider adding a \`__setitem__\` method to ${name}.`);
    else diagnostic.info(`${name} does not have a \`__setitem__\` method.`);
  } else if (fault === "possibly-missing") {
    const headline = `Method \`__setitem__\` of type ${name} may be missing`;
    report("possibly-missing-implicit-call", target, headline);
  } else if (fault === "binding") {
    const [keyText, valueText, receiverText] = showTogether([key, assigned, receiver]);
    const headline = `Invalid subscript assignment with key of type \`${keyText}\` and value of type \`${valueText}\` on object of type \`${receiverText}\``;
    const range = value.source ? rangeCovering(target, value.source) : target;
    labelDictOperands(cx, report("invalid-assignment", range, headline), store, receiver, [
      key,
      assigned,
    ]);
  } else report("call-non-callable", target, notCallableMessage(receiver, "__setitem__", fault));
}

export function noteFullType(diagnostic: Diagnostic, whole: Type): void {
  diagnostic.info(`The full type of the subscripted object is \`${show(whole)}\``);
}

export function notCallableMessage(
  receiver: Type,
  method: string,
  fault: string | undefined,
): string {
  const problem = fault === "not-callable" ? "is not callable" : "may not be callable";
  return `Method \`${method}\` of type \`${show(dunderTypeOf(receiver, method))}\` ${problem} on object of type \`${show(receiver)}\``;
}

function isUserDefined(type: Type): boolean {
  return type.kind === "instance" && !moduleOfFile(originOf(type.cls).file)?.isStandardLibrary;
}

function labelDictOperands(
  cx: Inference,
  diagnostic: Diagnostic,
  { target, value }: ItemStore,
  receiver: Type,
  given: readonly Type[],
): void {
  if (receiver.kind !== "instance" || knownClassOfInstance(receiver) !== "dict") return;
  const declared = specializationOf(receiver.cls)?.types ?? [];
  for (const [at, expected] of declared.entries()) {
    const node = at === 0 ? target.slice : value.source;
    if (!node || isAssignableTo(given[at], expected)) continue;
    const message = `Expected ${at === 0 ? "key" : "value"} of type \`${show(expected)}\`, got \`${show(given[at])}\``;
    diagnostic.secondary(cx.span(node), message);
  }
}
