import type * as ast from "../../syntax/ast.js";
import { isClassType } from "../../types/classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { classMakerOf, inferNewClassCall, inferTypeCall } from "./dynamic.js";
import { checkOrderingRoot } from "./hierarchy-reports.js";
import { inferSuperCall } from "./super-call.js";

function checkTotalOrderingCall(cx: Inference, call: ast.Call): void {
  const [first] = call.arguments.args;
  const cls = first && cx.attempt(first, undefined).type;
  if (!cls || !isClassType(cls)) return;
  checkOrderingRoot(
    cx,
    cls,
    call,
    "`@functools.total_ordering` requires at least one ordering method (`__lt__`, `__le__`, `__gt__`, or `__ge__`) to be defined",
  )?.info("The function will raise `ValueError` at runtime");
}

/** The result of `type(...)`, `new_class(...)` or `super(...)`. Undefined for an ordinary call. */
export function inferClassMakingCall(
  cx: Inference,
  call: ast.Call,
  callee: Type,
): Type | undefined {
  const maker = classMakerOf(callee);
  if (maker)
    return maker === "type" ? inferTypeCall(cx, call) : inferNewClassCall(cx, call, callee);
  if (callee.kind === "class" && callee.known === "super") return inferSuperCall(cx, call);
  if (callee.kind !== "function") return undefined;
  if (callee.known === "functools.total_ordering") checkTotalOrderingCall(cx, call);
  if (callee.known === "typing.final") {
    cx.report(
      "ineffective-final",
      call,
      "Type checkers will not prevent subclassing when `final()` is called as a function",
    ).info("Use `@final` as a decorator on a class or method instead");
  }
  return undefined;
}
