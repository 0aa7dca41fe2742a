import { argument, callType } from "../../calls/index.js";

import { memberOf, memberOfTypeOf, positiveMembersOf } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import { strLiteral } from "../../types/literals.js";
import { Policy, Qualifier } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { membersOf } from "../../types/union.js";
import type { Inference } from "../context.js";
import { reportFinalDeletion } from "./final.js";
import { alternativesOf, reportPartlyMissing, reportUnresolved } from "./missing.js";
import { reportReadOnlyProperty } from "./read-only.js";
import { neverReturnsMessage } from "./store.js";
import { customHookOf, refuses } from "./write-plan.js";

function checkHook(cx: Inference, target: ast.Attribute, receiver: Type, hook: Type): boolean {
  const name = target.attr.text;
  if (refuses(hook, name)) {
    cx.report(
      "invalid-assignment",
      target,
      neverReturnsMessage("delete", name, receiver, "__delattr__"),
    );
    return false;
  }
  if (!callType(hook, [argument(strLiteral(name))]).error) return true;
  const type = show(receiver);
  cx.report(
    "invalid-assignment",
    target,
    `Cannot delete attribute \`${name}\` on type \`${type}\` with custom \`__delattr__\` method`,
  )
    .info(
      `Type \`${type}\` has a \`__delattr__\` method, but it cannot be called with the expected arguments`,
    )
    .info(
      "Expected a signature at least as permissive as `def __delattr__(self, name: str, /) -> None`",
    );
  return false;
}

function checkDescriptor(
  cx: Inference,
  target: ast.Attribute,
  receiver: Type,
  attribute: Type,
): boolean {
  const name = target.attr.text;
  const isProperty = attribute.kind === "property";
  if (isProperty && !attribute.deleter) {
    reportReadOnlyProperty(cx, target, receiver, attribute, "deleter");
    return false;
  }
  const callee = isProperty
    ? attribute.deleter
    : memberOfTypeOf(attribute, "__delete__", Policy.NoDynamicBase).type;
  if (!callee || callee.kind === "known-object" || callee.kind === "never") return true;
  const call = callType(
    callee,
    (isProperty ? [receiver] : [attribute, receiver]).map((type) => argument(type)),
  );
  if (!call.error && call.returnType.kind !== "never") return true;
  const message = call.error
    ? `Invalid deletion of data descriptor attribute \`${name}\` on type \`${show(receiver)}\` with custom \`__delete__\` method`
    : neverReturnsMessage("delete", name, receiver, "__delete__");
  cx.report("invalid-assignment", target, message);
  return false;
}

function checkDeletion(cx: Inference, target: ast.Attribute, receiver: Type): boolean {
  const name = target.attr.text;
  const member = memberOf(receiver, name, Policy.NoGetattr);
  if (member.qualifiers & Qualifier.Final) {
    reportFinalDeletion(cx, target, receiver, member.definition);
    return false;
  }
  if (positiveMembersOf(receiver).some(({ kind }) => kind === "dynamic" || kind === "never"))
    return true;
  const hook = customHookOf(receiver, receiver, "__delattr__");
  if (hook && !checkHook(cx, target, receiver, hook)) return false;
  // The guard that a frozen dataclass passes on goes on to delete other attributes as usual.
  if (hook && hook.kind !== "callable") return true;
  const attribute = memberOfTypeOf(receiver, name).type;
  return (
    !attribute || membersOf(attribute).every((each) => checkDescriptor(cx, target, receiver, each))
  );
}

export function inferAttributeDelete(cx: Inference, target: ast.Attribute): void {
  const receiver = cx.infer(target.value);
  const name = target.attr.text;
  if (name === "") return;
  const member = memberOf(receiver, name);
  if (!member.type) return reportUnresolved(cx, target, receiver);
  if (member.possiblyUndefined) reportPartlyMissing(cx, target, receiver);
  alternativesOf(receiver).every((each) => checkDeletion(cx, target, each));
}
