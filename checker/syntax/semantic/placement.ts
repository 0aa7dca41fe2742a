import { formatPythonVersion } from "../../text/python-version.js";
import type { TextRange } from "../../text/range.js";
import type { Comprehension, Expr, Named, Node, TypeParams, Yield, YieldFrom } from "../ast.js";
import { walk } from "../walk.js";
import { repeats } from "./patterns.js";
import type { Scope, SemanticContext } from "./scopes.js";

const FORBIDDEN_IN_TYPES: Partial<Record<Node["kind"], string>> = {
  Named: "named",
  Yield: "yield",
  YieldFrom: "yield",
  Await: "await",
};
/** CPython's bytecode counts the targets before a star in one byte. */
const MAX_TARGETS_BEFORE_STAR = 255;

function allowsAwait(context: SemanticContext): boolean {
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    if (scope.kind === "generator") return true;
    if (scope.kind === "module") return context.source.cells !== undefined;
    if (scope.kind !== "comprehension" && scope.kind !== "annotation") return scope.isAsync;
  }
  return false;
}

export function checkAwait(context: SemanticContext, what: string, range: TextRange): void {
  if (!allowsAwait(context)) context.error(`${what} outside of an asynchronous function`, range);
}

export function checkAsyncComprehension(context: SemanticContext, generator: Comprehension): void {
  const { scope, pythonVersion } = context;
  if (pythonVersion >= 311 || scope.kind !== "comprehension" || scope.isAsync) return;
  context.error(
    `cannot use an asynchronous comprehension inside of a synchronous comprehension on Python ${formatPythonVersion(pythonVersion)} (syntax was added in 3.11)`,
    generator,
  );
}

export function checkYield(context: SemanticContext, node: Yield | YieldFrom): void {
  const scope = context.scope.runtime;
  const keyword = node.kind === "Yield" ? "yield" : "yield from";
  scope.hasYield = true;
  if (scope.kind !== "function" && scope.kind !== "lambda")
    context.error(`\`${keyword}\` statement outside of a function`, node);
  else if (node.kind === "YieldFrom" && scope.isAsync)
    context.error("`yield from` statement in async function; use `async for` instead", node);
  rejectLoneStar(context, node.kind === "Yield" ? node.value : undefined);
}

export function rejectLoneStar(context: SemanticContext, node: Expr | undefined): void {
  if (node?.kind === "Starred") context.error("Starred expression cannot be used here", node);
}

export function checkUnpackingTargets(
  context: SemanticContext,
  elements: readonly Expr[],
  range: TextRange,
): void {
  const stars = elements.filter((element) => element.kind === "Starred");
  if (stars.length > 1) context.error("Two starred expressions in assignment", range);
  else if (stars.length === 1 && elements.indexOf(stars[0]) > MAX_TARGETS_BEFORE_STAR)
    context.error("too many expressions in star-unpacking assignment", range);
}

export function checkNamed(context: SemanticContext, node: Named): void {
  const { target } = node;
  if (context.iterableDepth > 0)
    context.error(
      "assignment expression cannot be used in a comprehension iterable expression",
      node,
    );
  if (context.scope.isComprehension && context.scope.owner.kind === "class") {
    context.error(
      "assignment expression within a comprehension cannot be used in a class body",
      node,
    );
  }
  if (target.kind !== "Name") return;
  for (let scope: Scope | undefined = context.scope; scope?.isComprehension; scope = scope.parent) {
    const names = scope === context.scope ? scope.iterationNames : scope.activeNames;
    if (names.includes(target.name))
      return context.error("assignment expression cannot rebind comprehension variable", target);
  }
}

/** Annotation scopes cannot bind names or suspend. */
export function checkTypePosition(
  context: SemanticContext,
  root: Node | undefined,
  place: string,
): void {
  if (!root || root.kind === "Name") return;
  walk(root, (node) => {
    const what = FORBIDDEN_IN_TYPES[node.kind];
    if (what) context.error(`${what} expression cannot be used within a ${place}`, node);
  });
}

export function checkTypeParams(context: SemanticContext, { items }: TypeParams): void {
  for (const item of repeats(items, (item) => item.name.text))
    context.error("duplicate type parameter", item);
  let seenDefault = false;
  for (const item of items) {
    checkTypePosition(context, item.bound, "TypeVar bound");
    checkTypePosition(context, item.default, `${item.paramKind} default`);
    if (item.default) seenDefault = true;
    else if (seenDefault)
      context.error(
        `non default type parameter \`${item.name.text}\` follows default type parameter`,
        item,
      );
  }
}
