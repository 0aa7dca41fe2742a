import type * as ast from "../syntax/ast.js";
import { bindCondition, branchOn, placesNamed } from "./bind-conditions.js";
import { bindExpression } from "./bind-expressions.js";
import { bindBlock } from "./bind-statements.js";
import type { Binder } from "./binder.js";
import type { CasePattern } from "./definition.js";
import { bindingsIn, type Snapshot } from "./flow-state.js";
import { type Predicate, UNREACHABLE } from "./formula.js";
import { placesNarrowedByPattern } from "./narrowable.js";
import type { Place } from "./place.js";
import { originOf } from "./place-state.js";
import { forEachChild, walk } from "../syntax/walk.js";

export function bindMatch(binder: Binder, statement: ast.Match): void {
  const { flow, scope } = binder;
  bindExpression(binder, statement.subject);
  const subject = binder.standalone(statement.subject);
  const atSubject = flow.snapshot();
  const ends: Snapshot[] = [];
  let previous: CasePattern | undefined;
  let failures = [atSubject];
  for (const node of statement.cases) {
    const pattern: CasePattern = { id: binder.newId(), scope, subject, node, previous };
    binder.index.casePatterns.set(node, pattern);
    flow.merge(failures);
    bindPatternExpressions(binder, node.pattern);

    const keys = placesNarrowedByPattern(statement.subject, node.pattern);
    const places = placesNamed(binder, statement.subject, keys);
    // An earlier capture or guard may have rebound a name that the subject was read from.
    const isIntact = places.every((place) => holdsSubject(binder, atSubject, place));
    const predicate: Predicate = { kind: "matches", pattern };
    const outcomes = (isIntact ? [flow.snapshot()] : failures).map((start) => {
      flow.restore(start);
      const intact = places.filter((place) => holdsSubject(binder, atSubject, place));
      return branchOn(binder, predicate, intact);
    });
    failures = outcomes.map(({ whenFalse }) =>
      isIrrefutable(node.pattern) ? { ...whenFalse, reachability: UNREACHABLE } : whenFalse,
    );
    flow.merge(outcomes.map(({ whenTrue }) => whenTrue));
    bindCaptures(binder, pattern);
    if (node.guard) {
      binder.markRange(node.guard);
      const guard = bindCondition(binder, node.guard);
      failures.push(guard.whenFalse);
      flow.restore(guard.whenTrue);
    }
    bindBlock(binder, node.body);
    ends.push(flow.snapshot());
    previous = pattern;
  }
  flow.merge([...ends, ...failures]);
}

function holdsSubject(binder: Binder, atSubject: Snapshot, place: Place): boolean {
  return originOf(bindingsIn(atSubject.slots, place)) === originOf(binder.flow.bindings(place));
}

function isIrrefutable(pattern: ast.Pattern): boolean {
  if (pattern.kind === "MatchOr") return pattern.patterns.some(isIrrefutable);
  return pattern.kind === "MatchAs" && (!pattern.pattern || isIrrefutable(pattern.pattern));
}

function bindPatternExpressions(binder: Binder, pattern: ast.Pattern): void {
  walk(pattern, (node) => {
    if (!node.kind.startsWith("Match") && node.kind !== "PatternKeyword") {
      bindExpression(binder, node);
      return false;
    }
    if (node.kind !== "MatchAs" && node.kind !== "MatchOr" && node.kind !== "MatchSingleton")
      binder.exits.mayRaise();
    return true;
  });
}

function bindCaptures(binder: Binder, matchCase: CasePattern): void {
  const { flow } = binder;
  const visit = (node: ast.Node): void => {
    if (node.kind === "MatchOr") {
      const { order } = binder;
      const before = flow.snapshot();
      const alternatives = node.patterns.map((alternative) => {
        flow.restore(before);
        visit(alternative);
        return flow.snapshot();
      });
      if (binder.order !== order) flow.merge(alternatives);
      return;
    }
    if (node.kind.startsWith("Match") || node.kind === "PatternKeyword") forEachChild(node, visit);
    if (node.kind !== "MatchAs" && node.kind !== "MatchStar" && node.kind !== "MatchMapping")
      return;
    const name = node.kind === "MatchMapping" ? node.rest : node.name;
    if (name) binder.define("match-capture", binder.places.add(name.text), node, { matchCase });
  };
  visit(matchCase.node.pattern);
}
