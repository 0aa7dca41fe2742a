import { argument, type CallResult, callType, checkDeprecated } from "../../calls/index.js";
import { type AccessFailure, assignmentNarrows, readAttribute } from "../../members/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { Qualifier } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { liveIn } from "../flow/live.js";
import { callModuleGetattr } from "../imports/module-members.js";
import { loadMemberPlace } from "../places/index.js";
import { checkErasedAttribute } from "./erasure.js";
import { reportImplicitCall } from "./implicit-calls.js";
import { reportPartlyMissing, reportUnresolved } from "./missing.js";

function reportFailure(
  cx: Inference,
  expr: ast.Attribute,
  receiver: Type,
  failure: AccessFailure,
): void {
  const name = expr.attr.text;
  if (failure.method === "getter") {
    cx.report(
      "invalid-attribute-access",
      expr,
      `Cannot read property \`${name}\` on object of type \`${show(receiver)}\` because it has no getter`,
    );
    return;
  }
  const { method, owner, callee, args } = failure;
  const call = callType(
    callee,
    args.map((type) => argument(type)),
  );
  reportFailedCall(cx, expr, receiver, call, method, method === "__get__" ? owner : undefined);
}

function reportFailedCall(
  cx: Inference,
  expr: ast.Attribute,
  receiver: Type,
  call: CallResult,
  method: string,
  descriptor?: Type,
): void {
  reportImplicitCall(cx, call, {
    rule: "invalid-attribute-access",
    range: descriptor ? expr.value : expr,
    headline: `Invalid access to ${descriptor ? "descriptor " : ""}attribute \`${expr.attr.text}\` on type \`${show(receiver)}\``,
    note: `This access implicitly calls \`${method}\`${descriptor ? ` on a descriptor of type \`${show(descriptor)}\`` : ""}`,
  });
}

/** An assignment on every path has put a value in the instance, in front of the descriptor. */
function isShadowed(cx: Inference, expr: ast.Attribute, receiver: Type): boolean {
  const use = cx.index.uses.get(expr);
  const live = use ? liveIn(use.state) : [];
  return (
    live.length > 0 &&
    live.every(({ source }) => source.kind === "defined") &&
    assignmentNarrows(receiver, expr.attr.text)
  );
}

/** The attribute of a receiver that is already inferred. */
export function loadAttribute(cx: Inference, expr: ast.Attribute, receiver: Type): Type {
  const name = expr.attr.text;
  if (name === "") return UNKNOWN;
  const { lookup, failure, deprecated } = readAttribute(receiver, name);
  const type = loadMemberPlace(cx, expr, () => {
    if (failure && !isShadowed(cx, expr, receiver)) reportFailure(cx, expr, receiver, failure);
    if (receiver.kind === "module" && lookup.qualifiers & Qualifier.FromModuleGetattr) {
      const call = callModuleGetattr(receiver, name);
      if (call?.error) reportFailedCall(cx, expr, receiver, call, "__getattr__");
    }
    checkErasedAttribute(cx, expr, receiver);
    if (!lookup.type) reportUnresolved(cx, expr, receiver);
    else if (lookup.possiblyUndefined) reportPartlyMissing(cx, expr, receiver);
    return lookup.type ?? UNKNOWN;
  });
  checkDeprecated(cx, expr.attr, deprecated ?? type);
  return type;
}

export function inferAttributeLoad(cx: Inference, expr: ast.Attribute): Type {
  return loadAttribute(cx, expr, cx.infer(expr.value));
}
