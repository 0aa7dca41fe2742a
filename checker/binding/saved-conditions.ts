/** Conditions that are kept in a variable: `missing = x is None`, and later `if missing:`. */
import type * as ast from "../syntax/ast.js";
import { placesNamed } from "./bind-conditions.js";
import type { Binder } from "./binder.js";
import type { Definition } from "./definition.js";
import { placesNarrowedBy } from "./narrowable.js";
import type { Place } from "./place.js";
import { originOf, soleDefinition } from "./place-state.js";
import { bindingsIn, type Slots } from "./flow-state.js";

export interface Saved {
  readonly value: ast.Expr;
  readonly slots: Slots;
}

function looksLikeCondition(value: ast.Expr): boolean {
  switch (value.kind) {
    case "Compare":
      return true;
    case "Call":
      return value.arguments.args.length > 0;
    case "UnaryOp":
      return value.op === "not" && looksLikeCondition(value.operand);
    case "BoolOp":
      return value.values.some(looksLikeCondition);
    case "IfExp":
      return looksLikeCondition(value.body) || looksLikeCondition(value.orelse);
    default:
      return false;
  }
}

/** What to hand to `saveCondition`, taken before the assignment, if its value may narrow. */
export function stateForSaving(binder: Binder, value: ast.Expr): Saved | undefined {
  const isWanted = !binder.file.source.isStub && looksLikeCondition(value);
  return isWanted ? { value, slots: binder.flow.snapshot().slots } : undefined;
}

export function saveCondition(binder: Binder, definition: Definition, saved: Saved): void {
  binder.index.savedBy.set(definition, saved);
}

/** Records the names in `test` that still stand for their condition, and gives what those narrow. */
export function resolveSavedConditions(binder: Binder, test: ast.Expr): Place[] {
  if (test.kind === "BoolOp")
    return test.values.flatMap((value) => resolveSavedConditions(binder, value));
  if (test.kind === "UnaryOp" && test.op === "not")
    return resolveSavedConditions(binder, test.operand);
  if (test.kind === "Call" && test.arguments.args.length === 1)
    return resolveSavedConditions(binder, test.arguments.args[0]);
  const use = test.kind === "Name" ? binder.index.uses.get(test) : undefined;
  const definition = use && soleDefinition(use.state);
  const saved = definition && binder.index.savedBy.get(definition);
  if (!saved) return [];

  const { value, slots } = saved;
  const places = placesNamed(binder, value, placesNarrowedBy(value));
  const isUnchanged = (place: Place | undefined): boolean =>
    place === undefined ||
    (originOf(bindingsIn(slots, place)) === originOf(binder.flow.bindings(place)) &&
      isUnchanged(place.parent));
  if (places.length === 0 || !places.every(isUnchanged)) return [];
  // Not registered as a standalone: the assignment goes on inferring its own value.
  const { file, scope } = binder;
  const condition = binder.index.standaloneOf(value) ?? {
    id: binder.newId(),
    file,
    scope,
    node: value,
  };
  binder.index.savedConditions.set(test, condition);
  return places;
}
