import type * as ast from "../syntax/ast.js";
import { forEachChild } from "../syntax/walk.js";
import { bindBoolOp, bindIfExpression } from "./bind-conditions.js";
import { bindComprehension, bindLambda } from "./bind-scopes.js";
import type { Binder } from "./binder.js";
import { recordCollectionUse } from "./collection-uses.js";
import { placeKey, rootName } from "./place.js";
import { originOf, type PlaceState } from "./place-state.js";
import { isSafeToTest } from "./static-conditions.js";

export function bindOptional(binder: Binder, expr: ast.Expr | undefined): void {
  if (expr) bindExpression(binder, expr);
}

/** Binds an expression that is evaluated. Targets go through `bindTarget`. */
export function bindExpression(binder: Binder, expr: ast.Node): void {
  const { exits } = binder;
  switch (expr.kind) {
    case "Name":
      return bindName(binder, expr);
    case "Attribute":
    case "Subscript":
      bindMemberParts(binder, expr);
      recordMemberUse(binder, expr);
      return exits.mayRaise();
    case "StringLiteral":
    case "IntLiteral":
    case "NoneLiteral":
    case "BooleanLiteral":
    case "EllipsisLiteral":
      return;
    case "Call":
      bindExpression(binder, expr.func);
      bindChildren(binder, expr.arguments);
      for (const { name, value } of expr.arguments.keywords)
        if (!name) binder.index.spreadStates.set(value, binder.flow.snapshot().slots);
      return exits.mayRaise();
    case "BinOp":
      return bindBinOp(binder, expr);
    case "BoolOp":
      return bindBoolOp(binder, expr);
    case "IfExp":
      return bindIfExpression(binder, expr);
    case "Named":
      return bindNamed(binder, expr);
    case "Lambda":
      return bindLambda(binder, expr);
    case "ListComp":
    case "SetComp":
    case "DictComp":
    case "GeneratorExp":
      return bindComprehension(binder, expr);
    case "UnaryOp":
      bindExpression(binder, expr.operand);
      if (!isSafeToTest(expr.operand)) exits.mayRaise();
      return;
    case "Compare":
      bindChildren(binder, expr);
      if (!isSafeToTest(expr)) exits.mayRaise();
      return;
    case "Yield":
    case "YieldFrom":
      binder.scope.isGenerator ||= binder.scope.isFunctionLike;
      bindChildren(binder, expr);
      return exits.mayRaise();
    case "Await":
    case "Starred":
      bindChildren(binder, expr);
      return exits.mayRaise();
    default:
      return bindChildren(binder, expr);
  }
}

function bindChildren(binder: Binder, node: ast.Node): void {
  forEachChild(node, (child) => bindExpression(binder, child));
}

/** A stub's annotations are resolved at the end of their scope, so only scopes in them matter. */
export function bindAnnotation(binder: Binder, annotation: ast.Expr | undefined): void {
  if (!annotation) return;
  if (!binder.file.source.isStub) return bindExpression(binder, annotation);
  const visit = (node: ast.Node): void => {
    switch (node.kind) {
      case "Name":
        return;
      case "Attribute":
      case "Subscript":
      case "Tuple":
      case "List":
      case "BinOp":
        return forEachChild(node, visit);
      default:
        return bindExpression(binder, node);
    }
  };
  visit(annotation);
}

function bindName(binder: Binder, name: ast.Name): void {
  if (name.ctx === "invalid") return;
  const state = binder.recordUse(name, binder.places.add(name.name));
  if (!binder.exits.canRaise || binder.exits.frames.length > 0) {
    if (mayBeUnbound(state)) binder.exits.mayRaise();
  }
  recordCollectionUse(binder, name, state);
}

/** How many states `mayBeUnbound` looks at before it assumes so. */
const MAX_BOUNDNESS_STEPS = 64;

export function mayBeUnbound(state: PlaceState): boolean {
  const seen = new Set([originOf(state)]);
  for (const origin of seen) {
    if (origin.kind === "defined") continue;
    if (origin.kind !== "joined" || seen.size > MAX_BOUNDNESS_STEPS) return true;
    for (const incoming of origin.states) seen.add(originOf(incoming));
  }
  return false;
}

export function bindMemberParts(binder: Binder, expr: ast.Attribute | ast.Subscript): void {
  bindExpression(binder, expr.value);
  if (expr.kind === "Subscript") bindExpression(binder, expr.slice);
}

/** A member is a place of the scope only once something has assigned or narrowed it. */
function recordMemberUse(binder: Binder, expr: ast.Attribute | ast.Subscript): void {
  const root = rootName(expr);
  if (root === undefined || !binder.places.get(root)?.members.length) return;
  const place = binder.places.get(placeKey(expr) ?? "");
  if (place) recordCollectionUse(binder, expr, binder.recordUse(expr, place));
}

function bindBinOp(binder: Binder, expr: ast.BinOp): void {
  const rights: ast.Expr[] = [];
  let left: ast.Expr = expr;
  for (; left.kind === "BinOp"; left = left.left) rights.push(left.right);
  bindExpression(binder, left);
  for (const right of rights.reverse()) {
    bindExpression(binder, right);
    binder.exits.mayRaise();
  }
}

function bindNamed(binder: Binder, expr: ast.Named): void {
  bindExpression(binder, expr.value);
  if (expr.target.kind !== "Name") return bindExpression(binder, expr.target);
  const place = binder.places.add(expr.target.name);
  if (binder.scope.kind === "comprehension" && !place.isLocal) place.isNonlocal = true;
  binder.define("named-expression", place, expr, {});
}
