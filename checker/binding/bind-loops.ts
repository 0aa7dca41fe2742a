import type * as ast from "../syntax/ast.js";
import {
  bindCondition,
  branchOn,
  branchOnTest,
  type Branches,
  isFollowedByParts,
} from "./bind-conditions.js";
import { bindExpression } from "./bind-expressions.js";
import { bindBlock } from "./bind-statements.js";
import { bindTarget } from "./bind-targets.js";
import type { Binder, Loop } from "./binder.js";
import { forEachTarget } from "./bound-names.js";
import type { LoopHeaderDefinition } from "./definition.js";
import { UNREACHABLE } from "./formula.js";
import type { Place } from "./place.js";
import { UNBOUND } from "./place-state.js";
import { hasElements } from "./static-conditions.js";

/**
 * Gives each place that `parts` assign a definition that stands for the earlier iterations. The
 * result is to be called in the state in which the loop goes round again.
 */
function bindLoopHead(
  binder: Binder,
  node: ast.Node,
  parts: readonly (ast.Node | undefined)[],
): () => void {
  const { flow } = binder;
  const places = new Set<Place>();
  for (const part of parts) {
    if (!part) continue;
    forEachTarget(part, {
      name: (name) => places.add(binder.places.add(name)),
      member(target) {
        const place = binder.addPlace(target);
        if (place) places.add(place);
      },
    });
  }
  // What is known of `x.y` before the loop does not outlast an assignment to `x` within it.
  for (const place of places)
    for (const member of place.members) if (isKnown(binder, member)) places.add(member);

  const headers: LoopHeaderDefinition[] = [];
  for (const place of places) {
    const backEdge = { state: UNBOUND, reachability: UNREACHABLE };
    const details = { backEdge, firstOrder: binder.order + places.size - headers.length + 1 };
    const header = binder.create("loop-header", place, node, details);
    binder.assignBeside(place, binder.stateOf(header));
    headers.push(header);
  }
  return () => {
    for (const { backEdge, place } of headers) {
      backEdge.state = flow.bindings(place);
      backEdge.reachability = flow.reachability;
    }
  };
}

function isKnown(binder: Binder, place: Place): boolean {
  return (
    binder.flow.bindings(place) !== UNBOUND ||
    place.members.some((member) => isKnown(binder, member))
  );
}

/** Binds a loop's body, and ends in the state in which the loop goes round again. */
function bindLoopBody(binder: Binder, bindBody: () => void): Loop {
  const outer = binder.loop;
  const loop: Loop = { breaks: [], continues: [], frameDepth: binder.exits.frames.length };
  binder.loop = loop;
  bindBody();
  binder.loop = outer;
  binder.flow.merge([...loop.continues, binder.flow.snapshot()]);
  return loop;
}

export function bindWhile(binder: Binder, statement: ast.While): void {
  const { flow } = binder;
  const closeLoop = bindLoopHead(binder, statement, [statement.test, ...statement.body]);
  const { whenTrue, whenFalse } = bindCondition(binder, statement.test);
  flow.restore(whenTrue);
  const { breaks } = bindLoopBody(binder, () => bindBlock(binder, statement.body));
  closeLoop();
  flow.restore(whenFalse);
  // As in ty, the exit does not tell which of the assignments in an `or` have run.
  if (
    statement.test.kind === "BoolOp" &&
    statement.test.op === "or" &&
    isFollowedByParts(binder, statement.test)
  ) {
    flow.merge([whenTrue, whenFalse]);
    flow.restore(branchOnTest(binder, statement.test).whenFalse);
  }
  bindBlock(binder, statement.orelse);
  flow.merge([flow.snapshot(), ...breaks]);
}

export function bindFor(binder: Binder, statement: ast.For): void {
  const { flow, exits } = binder;
  const { iter, target, isAsync } = statement;
  bindExpression(binder, iter);
  const standalone = binder.standalone(iter);
  const { whenTrue: entered, whenFalse: skipped } = branchOnFirstElement(binder, statement);

  flow.restore(entered);
  const closeLoop = bindLoopHead(binder, statement, [target, ...statement.body]);
  if (isAsync || hasElements(iter) === undefined) exits.mayRaise();
  const { breaks } = bindLoopBody(binder, () => {
    const spread = { value: standalone, source: "iterate", isAsync } as const;
    bindTarget(binder, target, spread, (place, node, unpack) =>
      binder.define("for", place, node, { statement, standalone, unpack }),
    );
    bindBlock(binder, statement.body);
  });
  closeLoop();
  flow.merge([skipped, flow.snapshot()]);
  bindBlock(binder, statement.orelse);
  flow.merge([flow.snapshot(), ...breaks]);
}

function branchOnFirstElement(binder: Binder, { iter, isAsync }: ast.For): Branches {
  if (!isAsync && looksLikeConstantRange(iter))
    return branchOn(binder, { kind: "yields", iterable: binder.standalone(iter) }, []);
  const here = binder.flow.snapshot();
  const dead = { slots: here.slots, reachability: UNREACHABLE };
  const known = isAsync ? undefined : hasElements(iter);
  return { whenTrue: known === false ? dead : here, whenFalse: known === true ? dead : here };
}

function looksLikeConstantRange(iter: ast.Expr): boolean {
  if (iter.kind !== "Call") return false;
  const { func } = iter;
  return (
    (func.kind === "Attribute" ? func.attr.text : func.kind === "Name" && func.name) === "range"
  );
}

export function bindLoopExit(binder: Binder, statement: ast.Break | ast.Continue): void {
  const { loop, flow } = binder;
  if (loop) {
    (statement.kind === "Break" ? loop.breaks : loop.continues).push(flow.snapshot());
    binder.exits.jump(loop.frameDepth);
  }
  binder.terminate();
}
