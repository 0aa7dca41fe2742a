import type * as ast from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import { bindExpression } from "./bind-expressions.js";
import type { Binder } from "./binder.js";
import type { Snapshot } from "./flow-state.js";
import { type Predicate, UNREACHABLE } from "./formula.js";
import { placesNarrowedBy } from "./narrowable.js";
import { type Place, placeKey } from "./place.js";
import { resolveSavedConditions } from "./saved-conditions.js";
import { constantTruth, environmentTruth, isSafeToTest } from "./static-conditions.js";

export interface Branches {
  readonly whenTrue: Snapshot;
  readonly whenFalse: Snapshot;
}

/** Binds a test, and gives the states for its two outcomes. The caller restores one of them. */
export function bindCondition(binder: Binder, test: ast.Expr): Branches {
  binder.standalone(test);
  const parts = isFollowedByParts(binder, test) && bindParts(binder, test);
  if (parts) return parts;
  bindExpression(binder, test);
  if (!isSafeToTest(test)) binder.exits.mayRaise();
  return branchOnTest(binder, test);
}

/** The outcomes of a test that has just been bound. */
export function branchOnTest(binder: Binder, test: ast.Expr): Branches {
  const { flow, file } = binder;
  const tested = flow.snapshot();
  const truth =
    constantTruth(test) ??
    (file.source.isStub ? environmentTruth(test, file.pythonVersion, undefined) : undefined);
  if (truth !== undefined) {
    const dead = { slots: tested.slots, reachability: UNREACHABLE };
    return truth ? { whenTrue: tested, whenFalse: dead } : { whenTrue: dead, whenFalse: tested };
  }
  const predicate: Predicate = { kind: "truthy", test: binder.standalone(test) };
  const narrows = !file.source.isStub || binder.scope.isFunctionLike;
  const places = narrows ? placesNamed(binder, test, placesNarrowedBy(test)) : [];
  for (const place of resolveSavedConditions(binder, test))
    if (!places.includes(place)) places.push(place);
  return branchOn(binder, predicate, places);
}

export function branchOn(binder: Binder, predicate: Predicate, places: readonly Place[]): Branches {
  const before = binder.flow.snapshot();
  const outcome = (isPositive: boolean): Snapshot => {
    binder.flow.restore(before);
    binder.narrow(places, predicate, isPositive);
    binder.require(predicate, isPositive);
    return binder.flow.snapshot();
  };
  return { whenTrue: outcome(true), whenFalse: outcome(false) };
}

/** The places with these keys. Those that the scope does not have yet are taken from `source`. */
export function placesNamed(binder: Binder, source: ast.Expr, keys: readonly string[]): Place[] {
  const { places } = binder;
  if (keys.some((key) => !places.get(key))) {
    walk(source, (node) => {
      const isMember = node.kind === "Attribute" || node.kind === "Subscript";
      if (isMember && keys.includes(placeKey(node) ?? "")) binder.addPlace(node);
    });
  }
  return [...new Set(keys)].flatMap((key) => places.get(key) ?? []);
}

export function isFollowedByParts(binder: Binder, test: ast.Expr): boolean {
  return hasParts(test) && assignsWithin(binder, test);
}

function hasParts(test: ast.Expr): boolean {
  if (test.kind === "UnaryOp") return test.op === "not" && hasParts(test.operand);
  return test.kind === "BoolOp" || test.kind === "IfExp";
}

function assignsWithin(binder: Binder, test: ast.Expr): boolean {
  if (!binder.file.source.text.slice(test.start, test.end).includes(":=")) return false;
  let assigns = false;
  walk(test, (node) => !(assigns ||= node.kind === "Named"));
  return assigns;
}

/** With `:=` in it, each outcome of a test has its own bindings, so it is followed part by part. */
function bindParts(binder: Binder, test: ast.Expr): Branches | undefined {
  const { flow } = binder;
  const merged = (snapshots: readonly Snapshot[]): Snapshot => eitherOf(binder, ...snapshots);
  const bindFrom = (snapshot: Snapshot, part: ast.Expr): Branches => {
    flow.restore(snapshot);
    binder.markRange(part);
    return bindCondition(binder, part);
  };
  if (test.kind === "UnaryOp") {
    const { whenTrue, whenFalse } = bindCondition(binder, test.operand);
    return { whenTrue: whenFalse, whenFalse: whenTrue };
  }
  if (test.kind === "IfExp") {
    const { whenTrue, whenFalse } = bindCondition(binder, test.test);
    const arms = [bindFrom(whenTrue, test.body), bindFrom(whenFalse, test.orelse)];
    return {
      whenTrue: merged(arms.map((arm) => arm.whenTrue)),
      whenFalse: merged(arms.map((arm) => arm.whenFalse)),
    };
  }
  if (test.kind !== "BoolOp") return undefined;
  const isAnd = test.op === "and";
  const decided: Snapshot[] = [];
  let undecided = flow.snapshot();
  for (const value of test.values) {
    const { whenTrue, whenFalse } = bindFrom(undecided, value);
    // A final `:=` is there for its value, which may be of either truth.
    const isFinalAssignment = value.kind === "Named" && value === test.values.at(-1);
    decided.push(
      isFinalAssignment ? eitherOf(binder, whenTrue, whenFalse) : isAnd ? whenFalse : whenTrue,
    );
    undecided = isAnd ? whenTrue : whenFalse;
  }
  return isAnd
    ? { whenTrue: undecided, whenFalse: merged(decided) }
    : { whenTrue: merged(decided), whenFalse: undecided };
}

export function eitherOf(binder: Binder, ...snapshots: Snapshot[]): Snapshot {
  binder.flow.merge(snapshots);
  return binder.flow.snapshot();
}

export function bindBoolOp(binder: Binder, { op, values }: ast.BoolOp): void {
  joinAfter(binder, (ends) => {
    for (const value of values.slice(0, -1)) {
      binder.markRange(value);
      const { whenTrue, whenFalse } = bindCondition(binder, value);
      ends.push(op === "and" ? whenFalse : whenTrue);
      binder.flow.restore(op === "and" ? whenTrue : whenFalse);
    }
    ends.push(bindOperand(binder, values[values.length - 1]));
  });
}

export function bindIfExpression(binder: Binder, { test, body, orelse }: ast.IfExp): void {
  joinAfter(binder, (ends) => {
    const { whenTrue, whenFalse } = bindCondition(binder, test);
    binder.flow.restore(whenTrue);
    ends.push(bindOperand(binder, body));
    binder.flow.restore(whenFalse);
    ends.push(bindOperand(binder, orelse));
  });
}

function bindOperand(binder: Binder, operand: ast.Expr): Snapshot {
  binder.markRange(operand);
  bindExpression(binder, operand);
  return binder.flow.snapshot();
}

/** An expression's branches always meet again, and leave no trace unless one of them assigns. */
function joinAfter(binder: Binder, bindBranches: (ends: Snapshot[]) => void): void {
  const { flow, order } = binder;
  const before = flow.snapshot();
  const ends: Snapshot[] = [];
  bindBranches(ends);
  if (binder.order === order) return flow.restore(before);
  flow.merge(ends);
  flow.reachability = before.reachability;
}
