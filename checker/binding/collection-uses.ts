/** Finds the reads of a variable that can tell what the collection assigned to it is meant to hold. */
import type * as ast from "../syntax/ast.js";
import type { Binder } from "./binder.js";
import type { Definition } from "./definition.js";
import { originOf, type PlaceState, soleDefinition } from "./place-state.js";

/** How many states are searched for the one display among a variable's values. */
const MAX_SEARCHED_STATES = 8;

function valueKindOf(definition: Definition): ast.Expr["kind"] | undefined {
  return definition.kind === "assignment" && !definition.unpack
    ? definition.statement.value.kind
    : undefined;
}

function isDisplay(definition: Definition): boolean {
  const kind = valueKindOf(definition);
  return kind === "List" || kind === "Dict" || kind === "Set";
}

/** A method call may be meant for another of the values, unless that is `None`; an expected type is meant for all. */
function onlyDisplayIn(state: PlaceState, statement: ast.Stmt): Definition | undefined {
  const isForAll = statement.kind === "Return" || statement.kind === "AnnAssign";
  const seen = new Set([originOf(state)]);
  let display: Definition | undefined;
  for (const origin of seen) {
    if (seen.size > MAX_SEARCHED_STATES) return undefined;
    if (origin.kind === "joined")
      for (const incoming of origin.states) seen.add(originOf(incoming));
    if (origin.kind !== "defined") continue;
    if (isDisplay(origin.definition)) {
      if (display) return undefined;
      display = origin.definition;
    } else if (!isForAll && valueKindOf(origin.definition) !== "NoneLiteral") return undefined;
  }
  return display;
}

export function recordCollectionUse(binder: Binder, name: ast.Expr, state: PlaceState): void {
  const { statement, index } = binder;
  if (!statement || state.kind === "unbound") return;
  const definition = soleDefinition(state) ?? onlyDisplayIn(state, statement);
  if (!definition || !(isDisplay(definition) || valueKindOf(definition) === "Call")) return;
  if (definition.kind !== "assignment" || definition.statement.targets.length > 1) return;
  const { value } = definition.statement;
  const uses = index.collections.get(value);
  if (uses) uses.push({ statement, name });
  else index.collections.set(value, [{ statement, name }]);
}
