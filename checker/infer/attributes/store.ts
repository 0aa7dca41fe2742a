import { argument, callType, checkDeprecated } from "../../calls/index.js";

import { isClassObject, memberOf, memberOfTypeOf } from "../../members/index.js";
import { Policy } from "../../types/lookup.js";
import { explainUnassignable, isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { show, showTogether } from "../../types/display.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { checkErasedAttribute } from "./erasure.js";
import { checkFinalWrite } from "./final.js";
import { reportImplicitCall } from "./implicit-calls.js";
import { reportPossiblyMissing } from "./missing.js";
import { reportReadOnlyProperty } from "./read-only.js";
import {
  expectedByPlan,
  expectedByStep,
  planWrite,
  type WritePlan,
  type WriteStep,
} from "./write-plan.js";

interface Write {
  readonly target: ast.Attribute;
  readonly value: ast.Expr | undefined;
  /** The value's type where this type is expected of it. */
  valueAs(expected: Type | undefined): Type;
}

type CallStep = Extract<WriteStep, { kind: "call" }>;

export function reportUnassignableAttribute(
  cx: Inference,
  range: TextRange,
  name: string,
  value: Type,
  declared: Type,
): void {
  const [valueText, declaredText] = showTogether([value, declared]);
  const diagnostic = cx.report(
    "invalid-assignment",
    range,
    `Object of type \`${valueText}\` is not assignable to attribute \`${name}\` of type \`${declaredText}\``,
  );
  explainUnassignable(diagnostic, value, declared);
}

function checkCall(cx: Inference, write: Write, receiver: Type, step: CallStep): boolean {
  const { target } = write;
  const name = target.attr.text;
  const value = write.valueAs(expectedByStep(step));
  if (step.owner.kind === "property") checkDeprecated(cx, target.attr, step.callee);
  const call = callType(step.callee, [
    ...step.leading.map((type) =>
      argument(type, { node: type === receiver ? target.value : undefined }),
    ),
    argument(value, { node: write.value }),
  ]);
  if (!call.error && call.returnType.kind !== "never") return true;
  if (!call.error) {
    cx.report(
      "invalid-assignment",
      target,
      neverReturnsMessage("assign to", name, receiver, step.method),
    );
    return false;
  }
  const isDescriptor = step.method === "__set__";
  reportImplicitCall(cx, call, {
    rule: "invalid-assignment",
    range: target,
    headline: isDescriptor
      ? `Invalid assignment to data descriptor attribute \`${name}\` on type \`${show(receiver)}\``
      : `Cannot assign object of type \`${show(value)}\` to attribute \`${name}\` on type \`${show(receiver)}\``,
    note: isDescriptor
      ? `This assignment implicitly calls \`__set__\` on a descriptor of type \`${show(step.owner)}\``
      : "This assignment implicitly calls a custom `__setattr__` method",
  });
  return false;
}

export function neverReturnsMessage(
  verb: string,
  name: string,
  receiver: Type,
  method: string,
): string {
  return `Cannot ${verb} attribute \`${name}\` on type \`${show(receiver)}\` whose \`${method}\` method returns \`Never\`/\`NoReturn\``;
}

const INDEPENDENT_OF_VALUE = new Set<WriteStep["kind"]>(["final", "possibly-missing"]);

/** For a union or an intersection, one error stands for those of the members. */
function checkAlternatives(
  cx: Inference,
  write: Write,
  receiver: Type,
  quantifier: "every" | "some",
  plans: readonly WritePlan[],
): boolean {
  for (const plan of plans) {
    for (const step of plan.steps) {
      const isReported =
        step.kind === "final" || (step.kind === "possibly-missing" && quantifier === "every");
      if (isReported && !checkStep(cx, write, plan.receiver, step)) return false;
    }
  }
  const accepts = (plan: WritePlan): boolean =>
    plan.steps.every(
      (step) =>
        INDEPENDENT_OF_VALUE.has(step.kind) ||
        checkStep(cx.speculate(), write, plan.receiver, step),
    );
  if (plans[quantifier](accepts)) return true;
  const [valueText, receiverText] = showTogether([write.valueAs(undefined), receiver]);
  cx.report(
    "invalid-assignment",
    write.target,
    `Object of type \`${valueText}\` is not assignable to attribute \`${write.target.attr.text}\` on type \`${receiverText}\``,
  );
  return false;
}

function immutableMessage(receiver: Type, name: string): string {
  if (!memberOf(receiver, name, Policy.NoGetattr).type)
    return `Cannot assign to unresolved attribute \`${name}\` on type \`${show(receiver)}\``;
  const hook = memberOfTypeOf(receiver, "__setattr__").type;
  const guard = hook?.kind === "callable" ? hook.signatures : [];
  // A generated guard refuses this very name, or else every name that it does not list.
  const isFrozenDataclass = guard.some(({ parameters: [, key], returnType }) => {
    const isForName = key?.type.kind === "str-literal" ? key.type.value === name : !key?.annotated;
    return isForName && returnType.kind === "never";
  });
  return isFrozenDataclass
    ? `Property \`${name}\` defined in \`${show(receiver)}\` is read-only`
    : neverReturnsMessage("assign to", name, receiver, "__setattr__");
}

function reportImpossible(
  cx: Inference,
  target: ast.Attribute,
  receiver: Type,
  kind: WriteStep["kind"],
): void {
  const name = target.attr.text;
  const type = show(receiver);
  if (kind === "class-variable") {
    cx.report(
      "invalid-attribute-access",
      target,
      `Cannot assign to ClassVar \`${name}\` from an instance of type \`${type}\``,
    );
  } else if (kind === "instance-variable") {
    cx.report(
      "invalid-attribute-access",
      target,
      `Cannot assign to instance attribute \`${name}\` from the class object \`${type}\``,
    );
  } else if (kind === "unsupported") {
    cx.report(
      "invalid-assignment",
      target,
      `Cannot assign to attribute \`${name}\` on type \`${type}\``,
    );
  } else if (kind === "immutable") {
    cx.report("invalid-assignment", target, immutableMessage(receiver, name));
  } else {
    const stop = isClassObject(receiver) || receiver.kind === "module" ? "." : "";
    cx.report(
      "unresolved-attribute",
      target,
      `Unresolved attribute \`${name}\` on type \`${type}\`${stop}`,
    );
  }
}

/** Reports what is wrong, and returns whether the write may go on. */
function checkStep(cx: Inference, write: Write, receiver: Type, step: WriteStep): boolean {
  const { target } = write;
  switch (step.kind) {
    case "assignable": {
      const value = write.valueAs(step.type);
      if (isAssignableTo(value, step.type)) return true;
      reportUnassignableAttribute(cx, target, target.attr.text, value, step.type);
      return false;
    }
    case "call":
      return checkCall(cx, write, receiver, step);
    case "final":
      return !checkFinalWrite(cx, target, receiver, step.declaration);
    case "read-only":
      reportReadOnlyProperty(cx, target, receiver, step.property, "setter");
      return false;
    case "every":
    case "some":
      return checkAlternatives(cx, write, receiver, step.kind, step.plans);
    case "possibly-missing":
      reportPossiblyMissing(cx, target, receiver, target.attr.text);
      return true;
    default:
      reportImpossible(cx, target, receiver, step.kind);
      return false;
  }
}

/** A display that does not fit a TypedDict is reported once, as a dictionary that is not assignable. */
function missesSchema(cx: Inference, value: ast.Expr, expected: Type): boolean {
  if (value.kind !== "Dict" || expected.kind !== "typed-dict") return false;
  return (
    cx.attempt(value, expected).diagnostics.length > cx.attempt(value, undefined).diagnostics.length
  );
}

/** Checks a write to an attribute of a receiver that is already inferred, and gives the value's type. */
export function storeAttribute(
  cx: Inference,
  target: ast.Attribute,
  receiver: Type,
  inferValue: (expected: Type | undefined) => Type,
  value?: ast.Expr,
): Type {
  const name = target.attr.text;
  const plan = planWrite(receiver, name);
  const guided = (expected: Type | undefined): Type => {
    if (!value || !expected || !missesSchema(cx, value, expected)) return inferValue(expected);
    inferValue(undefined);
    return cx.attempt(value, expected).type;
  };
  const valueType = guided(expectedByPlan(plan));
  if (name === "" || checkErasedAttribute(cx, target, receiver)) return valueType;
  const write: Write = {
    target,
    value,
    valueAs: (expected) => (expected ? guided(expected) : valueType),
  };
  for (const step of plan.steps) {
    if (!checkStep(cx, write, receiver, step) && step.kind === "final") break;
  }
  return valueType;
}

export function inferAttributeStore(
  cx: Inference,
  target: ast.Attribute,
  inferValue: (expected: Type | undefined) => Type,
  value?: ast.Expr,
): Type {
  return storeAttribute(cx, target, cx.infer(target.value), inferValue, value);
}
