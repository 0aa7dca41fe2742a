import type { Expr, ExprContext } from "../ast.js";
import type { Cursor } from "./cursor.js";

/** An expression is only known to be a target once it has been parsed as a value. */
export function setContext(target: Expr, ctx: ExprContext): void {
  if (!("ctx" in target) || target.ctx === "invalid") return;
  (target as { ctx: ExprContext }).ctx = ctx;
  if (target.kind === "Starred") setContext(target.value, ctx);
  else if ("elements" in target) for (const element of target.elements) setContext(element, ctx);
}

export function isSingleTarget(target: Expr): boolean {
  return target.kind === "Name" || target.kind === "Attribute" || target.kind === "Subscript";
}

export function asAssignmentTarget(cursor: Cursor, target: Expr): Expr {
  setContext(target, "store");
  validateTarget(cursor, target, "assignment");
  return target;
}

export function asDeleteTarget(cursor: Cursor, target: Expr): Expr {
  setContext(target, "del");
  validateTarget(cursor, target, "delete");
  return target;
}

function validateTarget(cursor: Cursor, target: Expr, use: "assignment" | "delete"): void {
  if (target.kind === "List" || target.kind === "Tuple") {
    for (const element of target.elements) validateTarget(cursor, element, use);
  } else if (target.kind === "Starred" && use === "assignment")
    validateTarget(cursor, target.value, use);
  else if (!isSingleTarget(target)) cursor.error(`Invalid ${use} target`, target);
}
