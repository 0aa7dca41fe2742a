import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ANY } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";

/** Bare names take generated values. Undefined if the members cannot be known. */
export type FunctionalMembers =
  | { readonly names: readonly string[] }
  | { readonly values: ReadonlyMap<string, Type> }
  | undefined;

function nameOf(cx: InferenceContext, node: ast.Expr): string | undefined {
  const type = cx.typeOf(node);
  return type.kind === "str-literal" ? type.value : undefined;
}

function fromPairs(
  cx: InferenceContext,
  pairs: readonly (readonly ast.Expr[] | undefined)[],
): FunctionalMembers {
  const values = new Map<string, Type>();
  for (const pair of pairs) {
    const name = pair?.length === 2 ? nameOf(cx, pair[0]) : undefined;
    if (name === undefined || values.has(name)) return undefined;
    values.set(name, cx.typeOf(pair![1]));
  }
  return { values };
}

function fromNames(names: readonly (string | undefined)[]): FunctionalMembers {
  return names.every((name) => name !== undefined) && new Set(names).size === names.length
    ? { names }
    : undefined;
}

/** Reads the `names` argument, which must have been inferred. */
export function readMembers(
  cx: InferenceContext,
  node: ast.Expr,
  maker: string,
): FunctionalMembers {
  const type = cx.typeOf(node);
  const reject = (): undefined => {
    cx.report(
      "invalid-argument-type",
      node,
      `Invalid argument to parameter \`names\` of \`${maker}()\``,
    ).label(
      `Expected \`str\`, an iterable of names or pairs, or a mapping, found \`${show(type)}\``,
    );
  };
  if (type.kind === "str-literal")
    return fromNames(type.value.split(/[\s,]+/).filter((name) => name !== ""));
  if (node.kind === "Dict") {
    return node.items.every(({ key }) => key)
      ? fromPairs(
          cx,
          node.items.map(({ key, value }) => [key!, value]),
        )
      : reject();
  }
  if (node.kind !== "List" && node.kind !== "Tuple")
    return isAssignableTo(type, knownInstance("Iterable", [ANY])) ? undefined : reject();
  if (node.elements.some((element) => element.kind === "Starred")) return reject();
  const pairs = node.elements.map((element) =>
    element.kind === "Tuple" || element.kind === "List" ? element.elements : undefined,
  );
  const hasPair = pairs.some((pair) => pair);
  if (hasPair && node.elements.some((element) => nameOf(cx, element) !== undefined))
    return reject();
  return hasPair
    ? fromPairs(cx, pairs)
    : fromNames(node.elements.map((element) => nameOf(cx, element)));
}
