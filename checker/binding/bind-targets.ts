import type * as ast from "../syntax/ast.js";
import { bindAnnotation, bindExpression, bindMemberParts } from "./bind-expressions.js";
import type { Binder } from "./binder.js";
import type { Definition, StandaloneExpression, Target, Unpack } from "./definition.js";
import { type Place, subscriptStep } from "./place.js";
import { saveCondition, stateForSaving } from "./saved-conditions.js";
import { classOfMethod, type Scope } from "./scope.js";

type Define = (place: Place, target: Target, unpack: Unpack | undefined) => Definition;
type Spread = Pick<Unpack, "value" | "source" | "isAsync">;

/** Binds a target of any shape. `spread` says what a tuple or list of targets would unpack. */
export function bindTarget(
  binder: Binder,
  target: ast.Expr,
  spread: Spread | undefined,
  define: Define,
): void {
  let unpack: Unpack | undefined;
  if (spread && (target.kind === "Tuple" || target.kind === "List")) {
    unpack = { id: binder.newId(), file: binder.file, scope: binder.scope, target, ...spread };
    binder.index.unpacks.set(target, unpack);
  }
  const visit = (part: ast.Expr): void => {
    switch (part.kind) {
      case "Tuple":
      case "List":
        binder.exits.mayRaise();
        return part.elements.forEach(visit);
      case "Starred":
        return visit(part.value);
      case "Name":
        if (part.ctx !== "invalid") define(binder.places.add(part.name), part, unpack);
        return;
      case "Attribute":
      case "Subscript": {
        bindMemberParts(binder, part);
        binder.exits.mayRaise();
        const place = binder.addPlace(part);
        if (place) recordAttribute(binder, define(place, part, unpack));
        return;
      }
      default:
        return bindExpression(binder, part);
    }
  };
  visit(target);
}

export function bindAssign(binder: Binder, statement: ast.Assign): void {
  const { targets, value } = statement;
  bindExpression(binder, value);
  const isPlain = targets.length === 1 && targets[0].kind === "Name";
  const standalone: StandaloneExpression | undefined = isPlain
    ? undefined
    : binder.standalone(value);
  const spread: Spread | undefined = standalone && {
    value: standalone,
    source: "assign",
    isAsync: false,
  };
  const saved = isPlain ? stateForSaving(binder, value) : undefined;
  for (const target of targets) {
    bindTarget(binder, target, spread, (place, node, unpack) => {
      const details = { statement, standalone, unpack };
      const definition = binder.define("assignment", place, node, details);
      if (saved) saveCondition(binder, definition, saved);
      if (!unpack && targets.length === 1) bindDictKeys(binder, place, value, definition);
      return definition;
    });
  }
}

export function bindAnnAssign(binder: Binder, statement: ast.AnnAssign): void {
  const { target, annotation, value } = statement;
  bindAnnotation(binder, annotation);
  if (value) bindExpression(binder, value);
  const saved = value && target.kind === "Name" ? stateForSaving(binder, value) : undefined;
  bindTarget(binder, target, undefined, (place, node) => {
    const definition = binder.define("annotated-assignment", place, node, { statement });
    if (saved) saveCondition(binder, definition, saved);
    if (value) bindDictKeys(binder, place, value, definition);
    return definition;
  });
}

export function bindAugAssign(binder: Binder, statement: ast.AugAssign): void {
  const { target, value } = statement;
  bindExpression(binder, target);
  bindExpression(binder, value);
  binder.exits.mayRaise();
  if (target.kind !== "Name" && target.kind !== "Attribute" && target.kind !== "Subscript") return;
  const place = binder.addPlace(target);
  if (place)
    recordAttribute(binder, binder.define("augmented-assignment", place, target, { statement }));
}

export function bindDeletion(binder: Binder, target: ast.Expr): void {
  if (target.kind === "Tuple" || target.kind === "List")
    return target.elements.forEach((element) => bindDeletion(binder, element));
  bindExpression(binder, target);
  const place = target.kind === "Named" ? undefined : binder.addPlace(target);
  if (place) binder.delete(place);
}

/** Past this many items a display is a table, whose keys nobody narrows one by one. */
const MAX_TRACKED_ITEMS = 256;

function bindDictKeys(
  binder: Binder,
  parent: Place,
  value: ast.Expr,
  assignment: Definition,
): void {
  if (binder.file.source.isStub) return;
  const placeAt = (step: string): Place => binder.places.add(parent.name + step, parent);
  if (value.kind === "List" || value.kind === "Tuple") {
    for (const [at, element] of value.elements.entries()) {
      if (element.kind === "Starred" || at >= MAX_TRACKED_ITEMS) return;
      if (element.kind === "Dict" || element.kind === "List" || element.kind === "Tuple")
        bindDictKeys(binder, placeAt(`[${at}]`), element, assignment);
    }
  }
  if (value.kind !== "Dict" || value.items.length > MAX_TRACKED_ITEMS) return;
  for (const item of value.items) {
    const step = item.key && subscriptStep(item.key);
    if (step === undefined) continue;
    const place = placeAt(step);
    binder.enact(binder.create("dict-key", place, item.value, { assignment }));
    bindDictKeys(binder, place, item.value, assignment);
  }
}

/** Notes a definition of `self.name` for the class whose method has `self` as its first parameter. */
function recordAttribute(binder: Binder, definition: Definition): void {
  const { node } = definition;
  if (node.kind !== "Attribute" || node.value.kind !== "Name") return;
  const method = methodOfReceiver(binder.scope, node.value.name);
  if (!method || !classOfMethod(method)) return;
  const { methodAttributes } = binder.index;
  const assignments = methodAttributes.get(method);
  if (assignments) assignments.push({ name: node.attr.text, method, definition });
  else methodAttributes.set(method, [{ name: node.attr.text, method, definition }]);
}

function methodOfReceiver(from: Scope, name: string): Scope | undefined {
  let scope = from;
  while (scope.isEager && scope.parent && !scope.places.get(name)?.isLocal) scope = scope.parent;
  if (scope.node.kind !== "FunctionDef" || scope.kind !== "function") return undefined;
  const first = scope.node.parameters.items.at(0);
  return first?.name.text === name && first.parameterKind.startsWith("positional")
    ? scope
    : undefined;
}
