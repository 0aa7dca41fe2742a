import type * as ast from "../syntax/ast.js";
import { bindExpression, bindOptional } from "./bind-expressions.js";
import { bindBlock } from "./bind-statements.js";
import { bindTarget } from "./bind-targets.js";
import type { Binder } from "./binder.js";
import type { Snapshot } from "./flow-state.js";
import { ALWAYS, type Predicate, UNREACHABLE } from "./formula.js";

export function bindTry(binder: Binder, statement: ast.Try): void {
  if (statement.finalbody.length === 0) return bindHandled(binder, statement);
  const { flow, exits } = binder;
  const frame = exits.watch({ hasFinally: true }, () => bindHandled(binder, statement));
  const jumps = frame.jumps ?? [];

  // The clause is checked once: as the normal path enters it, or if there is none, as the others do.
  const normal = flow.snapshot();
  const completes: Predicate = { kind: "reached", formula: normal.reachability };
  const isConditional = normal.reachability !== ALWAYS && normal.reachability !== UNREACHABLE;
  if (normal.reachability !== ALWAYS) {
    flow.merge(jumps.length > 0 ? jumps : frame.raised);
    if (isConditional) binder.require(completes, false);
    flow.merge([normal, flow.snapshot()]);
  }
  bindBlock(binder, statement.finalbody);
  if (frame.raised.length > 0) exits.mayRaise();
  if (jumps.length > 0) exits.jump();
  if (isConditional) binder.require(completes, true);
  else if (normal.reachability === UNREACHABLE) binder.terminate();
}

function bindHandled(binder: Binder, statement: ast.Try): void {
  const { flow, exits } = binder;
  const { handlers, isStar } = statement;
  const catchesAll = handlers.some((handler) => handler.type === undefined);
  const { raised } = exits.watch({ catchesAll }, () => bindBlock(binder, statement.body));
  const completed = flow.snapshot();

  const ends: Snapshot[] = [];
  if (handlers.length > 0) flow.merge(raised);
  for (const handler of handlers) {
    binder.markRange(handler);
    bindOptional(binder, handler.type);
    const unmatched = flow.snapshot();
    const place = handler.name && binder.places.add(handler.name.text);
    if (place) binder.define("except-handler", place, handler, { isStar });
    bindBlock(binder, handler.body);
    if (place) binder.delete(place);
    ends.push(flow.snapshot());
    flow.restore(unmatched);
  }
  flow.restore(completed);
  bindBlock(binder, statement.orelse);
  flow.merge([flow.snapshot(), ...ends]);
}

/** Binds the items from `at` on, each within the ones before it, and then the body. */
export function bindWith(binder: Binder, statement: ast.With, at = 0): void {
  const item = statement.items.at(at);
  if (!item) return bindBlock(binder, statement.body);
  const { flow, exits } = binder;
  const { isAsync } = statement;
  bindExpression(binder, item.context);
  exits.mayRaise();
  const standalone = binder.standalone(item.context);
  const { raised } = exits.watch({ isManager: true }, () => {
    if (item.target) {
      const spread = { value: standalone, source: "enter", isAsync } as const;
      bindTarget(binder, item.target, spread, (place, node, unpack) =>
        binder.define("with", place, node, { statement, item, standalone, unpack }),
      );
    }
    bindWith(binder, statement, at + 1);
  });
  exits.mayRaise();
  if (raised.length === 0) return;
  const completed = flow.snapshot();
  flow.merge(raised);
  binder.require({ kind: "swallows", manager: standalone, isAsync }, true);
  flow.merge([completed, flow.snapshot()]);
}
