import { mappingItemsOf } from "../../calls/index.js";
import { iterate } from "../../calls/operations/index.js";
import { inferTypedDictDisplay } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN, UNSOLVED } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { knownClass, knownInstance, objectType } from "../../types/known-classes.js";
import { strLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { collapseRecursion } from "../../types/recursion.js";
import type { Inference } from "../context.js";
import { addLaterUses, laterUsesOf } from "./collection-uses.js";
import { displayContexts, hasUnsolved, inferUnderBest } from "./contexts.js";
import { ElementCollector } from "./elements.js";

export type CollectionName = "list" | "set" | "dict";

/** Infers a list, set or dict, whose elements `fill` adds to one collector for each type argument. */
export function inferCollection(
  cx: Inference,
  expr: ast.Expr,
  name: CollectionName,
  expected: Type | undefined,
  fill: (cx: Inference, collectors: readonly ElementCollector[]) => void,
): Type {
  const cls = knownClass(name);
  const contexts = cls && expected ? displayContexts(cls, expected) : [];
  const isFree = !expected || expected === UNSOLVED;
  return inferUnderBest(cx, contexts, (trial, context) => {
    const positions = name === "dict" ? [0, 1] : [0];
    const collectors = positions.map((at) => new ElementCollector(context?.elements[at], isFree));
    if (cls && !expected) addLaterUses(trial, expr, cls, collectors);
    fill(trial, collectors);
    const types = collectors.map((collector) => collector.build());
    return collapseRecursion(knownInstance(name, types));
  });
}

/** The type of an element, or of each one that `*elements` gives. */
export function inferElement(cx: Inference, element: ast.Expr, expected: Type | undefined): Type {
  if (element.kind !== "Starred") return cx.infer(element, expected);
  const iterable = cx.infer(element.value, expected && knownInstance("Iterable", [expected]));
  const iteration = iterate(iterable);
  iteration.report?.(cx, element.value);
  return cx.record(element, iteration.element);
}

export function addElement(cx: Inference, collector: ElementCollector, element: ast.Expr): void {
  collector.add(inferElement(cx, element, collector.expected), element);
}

export function addItem(
  cx: Inference,
  [keys, values]: readonly ElementCollector[],
  { key, value }: ast.DictItem,
): void {
  if (key) {
    addElement(cx, keys, key);
    addElement(cx, values, value);
    return;
  }
  const expected =
    keys.expected && values.expected && knownInstance("dict", [keys.expected, values.expected]);
  const mapping = cx.infer(value, expected);
  const items = mappingItemsOf(mapping);
  if (items) {
    keys.addUnpacked(items.key);
    // An open TypedDict may have more items, of which nothing is known.
    const isOpen = mapping.kind === "typed-dict" && items.value === objectType();
    values.addUnpacked(isOpen ? UNKNOWN : items.value);
  } else
    cx.report(
      "invalid-argument-type",
      value,
      "Argument expression after ** must be a mapping type",
    ).label(`Found \`${show(mapping)}\``);
}

export function inferListOrSet(
  cx: Inference,
  expr: ast.List | ast.SetDisplay,
  expected: Type | undefined,
): Type {
  const name = expr.kind === "List" ? "list" : "set";
  return inferCollection(cx, expr, name, expected, (trial, [elements]) => {
    for (const element of expr.elements) addElement(trial, elements, element);
  });
}

export function inferDict(cx: Inference, expr: ast.Dict, expected: Type | undefined): Type {
  return (
    (expected && inferTypedDictDisplay(cx, expr, expected)) ??
    inferCollection(cx, expr, "dict", expected, (trial, collectors) => {
      for (const item of expr.items) addItem(trial, collectors, item);
    })
  );
}

/** `list()`, `set()` and `dict()` learn from later uses as empty displays do. */
export function inferEmptyConstructor(cx: Inference, call: ast.Call): Type | undefined {
  const { func, arguments: list } = call;
  if (func.kind !== "Name" || list.args.length + list.keywords.length > 0) return undefined;
  const { name } = func;
  if (name !== "list" && name !== "set" && name !== "dict") return undefined;
  if (laterUsesOf(cx, call).length === 0 || !commitIfBuiltin(cx, func, name)) return undefined;
  return inferCollection(cx, call, name, undefined, () => {});
}

function commitIfBuiltin(cx: Inference, callee: ast.Expr, name: CollectionName): boolean {
  const attempt = cx.attempt(callee, undefined);
  if (attempt.type !== knownClass(name)) return false;
  attempt.commitTo(cx);
  return true;
}

/** `dict(a=1)` is as good as `{"a": 1}` where keys wider than `str` are expected, whatever its stub says. */
export function inferKeywordDict(cx: Inference, call: ast.Call, expected: Type): Type | undefined {
  const { func, arguments: list } = call;
  const cls = func.kind === "Name" && func.name === "dict" && knownClass("dict");
  if (!cls || list.args.length > 0 || list.keywords.some(({ name }) => !name)) return undefined;
  const str = knownInstance("str");
  const hasWiderKeys = displayContexts(cls, expected).some(
    ({ elements: [key] }) => key?.isExact && key.type !== str && !hasUnsolved(key.type),
  );
  if (!hasWiderKeys || !commitIfBuiltin(cx, func, "dict")) return undefined;
  return inferCollection(cx, call, "dict", expected, (trial, [keys, values]) => {
    for (const { name, value } of list.keywords) {
      keys.add(strLiteral(name!.text));
      addElement(trial, values, value);
    }
  });
}
