import { argument, callDunder } from "../../calls/index.js";
import { dunderTypeOf, faultOf } from "../../calls/operations/index.js";
import { checkTypedDictDelete } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { show } from "../../types/display.js";
import type { Type } from "../../types/model.js";
import { membersOf } from "../../types/union.js";
import { inferAttributeDelete } from "../attributes/index.js";
import type { Inference } from "../context.js";
import { inferDeleteName } from "../places/index.js";
import { firstAccepting, notCallableMessage, noteFullType } from "./item-stores.js";

export function inferDeleteTarget(cx: Inference, target: ast.Expr): void {
  switch (target.kind) {
    case "Name":
      return void inferDeleteName(cx, target);
    case "Attribute":
      return void inferAttributeDelete(cx, target);
    case "Subscript":
      return inferItemDelete(cx, target);
    case "Tuple":
    case "List":
      return target.elements.forEach((element) => inferDeleteTarget(cx, element));
    default:
      cx.infer(target);
  }
}

function inferItemDelete(cx: Inference, target: ast.Subscript): void {
  const whole = cx.infer(target.value);
  const key = cx.infer(target.slice);
  for (const member of membersOf(resolveAlias(whole))) {
    const { verdict } = firstAccepting(member, (receiver) => {
      const trial = cx.speculate();
      if (receiver.kind === "typed-dict") checkTypedDictDelete(trial, target, receiver, key);
      else checkDelitem(trial, target, receiver, key);
      return { verdict: trial };
    });
    if (member !== resolveAlias(whole) && member.kind !== "typed-dict")
      for (const diagnostic of verdict.diagnostics)
        if (diagnostic.id !== "not-subscriptable") noteFullType(diagnostic, whole);
    verdict.commit();
  }
}

function checkDelitem(cx: Inference, target: ast.Subscript, receiver: Type, key: Type): void {
  const fault = faultOf(callDunder(receiver, "__delitem__", [argument(key)]));
  if (!fault) return;
  const object = `object of type \`${show(receiver)}\``;
  if (fault === "missing") {
    const headline = `Cannot delete subscript on ${object} with no \`__delitem__\` method`;
    cx.report("not-subscriptable", target, headline);
  } else if (fault === "possibly-missing") {
    const headline = `Method \`__delitem__\` of type \`${show(receiver)}\` may be missing`;
    cx.report("possibly-missing-implicit-call", target, headline);
  } else if (fault === "binding") {
    const method = show(dunderTypeOf(receiver, "__delitem__"));
    const headline = `Method \`__delitem__\` of type \`${method}\` cannot be called with key of type \`${show(key)}\` on ${object}`;
    cx.report("invalid-argument-type", target, headline);
  } else cx.report("call-non-callable", target, notCallableMessage(receiver, "__delitem__", fault));
}
