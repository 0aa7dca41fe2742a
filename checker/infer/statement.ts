import type { Scope } from "../binding/scope.js";
import type * as ast from "../syntax/ast.js";
import { inferTypeAliasScope } from "./aliases/index.js";
import { inferClassTypeParamsScope } from "./classes/index.js";
import type { Inference } from "./context.js";
import { inferCondition } from "./expressions/conditions.js";
import { inferFunctionTypeParamsScope } from "./functions/index.js";
import { inferImportStatement } from "./imports/index.js";
import { inferCasePattern } from "./narrow/index.js";
import { inferGlobalOrNonlocal } from "./places/index.js";
import { inferDeferred } from "./regions.js";
import { inferAnnAssign } from "./statements/annotated.js";
import { inferAssign } from "./statements/assignments.js";
import { inferAugAssign } from "./statements/augmented.js";
import { inferDeleteTarget } from "./statements/deletions.js";
import { inferHandlerHead, inferRaise } from "./statements/exceptions.js";
import { inferExpressionStatement } from "./statements/expression-statements.js";
import { inferLoopHead, inferWithItem } from "./statements/loops.js";
import { checkFunctionEnd, inferReturn } from "./statements/returns.js";

/** Infers everything in a scope, but for the bodies of the functions and classes in it. */
export function inferScopeBody(cx: Inference, scope: Scope): void {
  inferOwnCode(cx, scope);
  // Deferred parts can defer more, which the iteration of a set still reaches.
  const pending = new Set(cx.result.deferred);
  for (const definition of pending) {
    const result = inferDeferred(definition);
    cx.result.includeReports(result);
    for (const nested of result.deferred) pending.add(nested);
  }
}

function inferOwnCode(cx: Inference, scope: Scope): void {
  const { node } = scope;
  const isTypeParams = scope.kind === "type-params";
  switch (node.kind) {
    case "Module":
      return inferBlock(cx, node.body);
    case "ClassDef":
      return isTypeParams ? inferClassTypeParamsScope(cx, scope) : inferBlock(cx, node.body);
    case "TypeAlias":
      return inferTypeAliasScope(cx, scope);
    case "FunctionDef":
      if (isTypeParams) return inferFunctionTypeParamsScope(cx, scope);
      for (const parameter of node.parameters.items) cx.checkDefinitionAt(parameter);
      inferBlock(cx, node.body);
      return checkFunctionEnd(cx, node);
    default:
      return;
  }
}

function inferBlock(cx: Inference, block: readonly ast.Stmt[]): void {
  for (const statement of block) inferStatement(cx, statement);
}

function inferStatement(cx: Inference, statement: ast.Stmt): void {
  switch (statement.kind) {
    case "FunctionDef":
    case "ClassDef":
    case "TypeAlias":
      return void cx.checkDefinitionAt(statement);
    case "Return":
      return inferReturn(cx, statement);
    case "Delete":
      return statement.targets.forEach((target) => inferDeleteTarget(cx, target));
    case "Assign":
      return inferAssign(cx, statement);
    case "AugAssign":
      return inferAugAssign(cx, statement);
    case "AnnAssign":
      return inferAnnAssign(cx, statement);
    case "For":
    case "While":
      if (statement.kind === "For") inferLoopHead(cx, statement);
      else inferCondition(cx, statement.test);
      inferBlock(cx, statement.body);
      return inferBlock(cx, statement.orelse);
    case "If":
      for (const { test, body } of statement.clauses) {
        if (test) inferCondition(cx, test);
        inferBlock(cx, body);
      }
      return;
    case "With":
      for (const item of statement.items) inferWithItem(cx, item, statement.isAsync);
      return inferBlock(cx, statement.body);
    case "Match":
      cx.infer(statement.subject);
      for (const matchCase of statement.cases) {
        inferCasePattern(cx, matchCase);
        if (matchCase.guard) inferCondition(cx, matchCase.guard);
        inferBlock(cx, matchCase.body);
      }
      return;
    case "Raise":
      return inferRaise(cx, statement);
    case "Try":
      inferBlock(cx, statement.body);
      for (const handler of statement.handlers) {
        inferHandlerHead(cx, handler);
        inferBlock(cx, handler.body);
      }
      inferBlock(cx, statement.orelse);
      return inferBlock(cx, statement.finalbody);
    case "Assert":
      inferCondition(cx, statement.test);
      if (statement.message) cx.infer(statement.message);
      return;
    case "Import":
    case "ImportFrom":
      return inferImportStatement(cx, statement);
    case "Global":
    case "Nonlocal":
      return inferGlobalOrNonlocal(cx, statement);
    case "ExprStmt":
      return inferExpressionStatement(cx, statement);
    case "Pass":
    case "Break":
    case "Continue":
    case "IpyEscapeStmt":
      return;
  }
}
