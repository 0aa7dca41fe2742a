import type * as ast from "../syntax/ast.js";
import { bindCondition } from "./bind-conditions.js";
import { bindTry, bindWith } from "./bind-exceptions.js";
import { bindExpression, bindOptional } from "./bind-expressions.js";
import { bindImport, bindImportFrom } from "./bind-imports.js";
import { bindFor, bindLoopExit, bindWhile } from "./bind-loops.js";
import { bindMatch } from "./bind-match.js";
import { bindClass, bindFunction, bindTypeAlias } from "./bind-scopes.js";
import { bindAnnAssign, bindAssign, bindAugAssign, bindDeletion } from "./bind-targets.js";
import type { Binder } from "./binder.js";
import type { Snapshot } from "./flow-state.js";
import { soleDefinition } from "./place-state.js";
import { isTypeChecking } from "./static-conditions.js";

export function bindBlock(binder: Binder, block: readonly ast.Stmt[]): void {
  let marked;
  for (const statement of block) {
    // What follows unreachable code in its block is unreachable too.
    if (binder.flow.reachability !== marked) {
      marked = binder.flow.reachability;
      binder.markRange({ start: statement.start, end: block[block.length - 1].end });
    }
    binder.statement = "body" in statement || isBranching(statement) ? undefined : statement;
    bindStatement(binder, statement);
    binder.statement = undefined;
  }
}

function isBranching({ kind }: ast.Stmt): boolean {
  return kind === "If" || kind === "Match";
}

function bindStatement(binder: Binder, statement: ast.Stmt): void {
  switch (statement.kind) {
    case "FunctionDef":
      return bindFunction(binder, statement);
    case "ClassDef":
      return bindClass(binder, statement);
    case "TypeAlias":
      return bindTypeAlias(binder, statement);
    case "Assign":
      return bindAssign(binder, statement);
    case "AnnAssign":
      return bindAnnAssign(binder, statement);
    case "AugAssign":
      return bindAugAssign(binder, statement);
    case "Delete":
      return statement.targets.forEach((target) => bindDeletion(binder, target));
    case "ExprStmt":
      return bindExpressionStatement(binder, statement.value);
    case "If":
      return bindIf(binder, statement);
    case "While":
      return bindWhile(binder, statement);
    case "For":
      return bindFor(binder, statement);
    case "Break":
    case "Continue":
      return bindLoopExit(binder, statement);
    case "Match":
      return bindMatch(binder, statement);
    case "Try":
      return bindTry(binder, statement);
    case "With":
      return bindWith(binder, statement);
    case "Return":
      bindOptional(binder, statement.value);
      binder.exits.jump();
      return binder.terminate();
    case "Raise":
      bindOptional(binder, statement.exception);
      bindOptional(binder, statement.cause);
      binder.exits.mayRaise();
      binder.exits.jump();
      return binder.terminate();
    case "Assert":
      return bindAssert(binder, statement);
    case "Import":
      return bindImport(binder, statement);
    case "ImportFrom":
      return bindImportFrom(binder, statement);
    case "Global":
    case "Nonlocal":
      return bindOuterNames(binder, statement);
    case "Pass":
    case "IpyEscapeStmt":
      return;
  }
}

function bindExpressionStatement(binder: Binder, value: ast.Expr): void {
  bindExpression(binder, value);
  if (value.kind !== "Call" && value.kind !== "Await") return;
  const call = value.kind === "Await" ? value.value : value;
  if (call.kind !== "Call" || binder.file.source.isStub || isMethodOfDisplay(binder, call.func))
    return;
  binder.require({ kind: "returns", callee: binder.standalone(call.func), statement: value }, true);
}

/** `items.append(...)` returns, and asking would make the type of `items = []` depend on itself. */
function isMethodOfDisplay(binder: Binder, callee: ast.Expr): boolean {
  const use = callee.kind === "Attribute" ? binder.index.uses.get(callee.value) : undefined;
  const definition = use && soleDefinition(use.state);
  if (definition?.kind !== "assignment" || definition.unpack) return false;
  const { kind } = definition.statement.value;
  return kind === "List" || kind === "Dict" || kind === "Set";
}

function bindIf(binder: Binder, { clauses }: ast.If): void {
  const { flow, inTypeChecking } = binder;
  const before = flow.reachability;
  const ends: Snapshot[] = [];
  let fallsThrough = true;
  let followsRuntimeTest = false;
  for (const clause of clauses) {
    const { test, body } = clause;
    binder.markRange(clause);
    const branches = test && bindCondition(binder, test);
    if (branches) flow.restore(branches.whenTrue);
    const entered = flow.reachability;

    const isForChecker = followsRuntimeTest || (test !== undefined && isTypeChecking(test));
    if (isForChecker) binder.index.typeCheckingBlocks.push(clause);
    binder.inTypeChecking = inTypeChecking || isForChecker;
    bindBlock(binder, body);
    binder.inTypeChecking = inTypeChecking;
    followsRuntimeTest ||=
      test?.kind === "UnaryOp" && test.op === "not" && isTypeChecking(test.operand);

    fallsThrough &&= flow.reachability === entered;
    ends.push(flow.snapshot());
    if (branches) flow.restore(branches.whenFalse);
    else binder.terminate();
  }
  flow.merge([...ends, flow.snapshot()]);
  if (fallsThrough) flow.reachability = before;
}

function bindAssert(binder: Binder, { test, message }: ast.Assert): void {
  const { whenTrue, whenFalse } = bindCondition(binder, test);
  binder.flow.restore(whenFalse);
  if (message) binder.markRange(message);
  bindOptional(binder, message);
  binder.exits.mayRaise();
  binder.flow.restore(whenTrue);
}

function bindOuterNames(binder: Binder, { kind, names }: ast.Global | ast.Nonlocal): void {
  if (binder.scope.kind === "module") return;
  for (const { text } of names) {
    const place = binder.places.add(text);
    if (place.isGlobal || place.isNonlocal) continue;
    if (kind === "Global") place.isGlobal = true;
    else place.isNonlocal = true;
  }
}
