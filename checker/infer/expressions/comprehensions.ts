import type * as ast from "../../syntax/ast.js";
import { walk } from "../../syntax/walk.js";
import { UNKNOWN } from "../../types/atoms.js";
import { knownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";
import { inferLoopHead } from "../statements/loops.js";
import { inferCondition } from "./conditions.js";
import { displayContexts, inferUnderBest } from "./contexts.js";
import { addElement, addItem, inferCollection, inferElement } from "./displays.js";

/** Checks the `for` and `if` clauses, and gives a way to infer the element in their scope. */
function inferClauses(
  cx: Inference,
  expr: ast.ComprehensionExpr,
): (<T>(cx: Inference, work: () => T) => T) | undefined {
  const scope = cx.index.tryScopeOfNode(expr);
  if (!scope) {
    // In a string annotation nothing was bound, so only the first iterable means anything.
    if (expr.generators.length > 0) cx.infer(expr.generators[0].iter);
    return undefined;
  }
  cx.within({ scope }, () => {
    for (const generator of expr.generators) {
      inferLoopHead(cx, generator);
      for (const test of generator.ifs) inferCondition(cx, test);
    }
  });
  return (trial, work) => trial.within({ scope }, work);
}

export function inferComprehension(
  cx: Inference,
  expr: ast.ListComp | ast.SetComp | ast.DictComp,
  expected: Type | undefined,
): Type {
  const inScope = inferClauses(cx, expr);
  const name = expr.kind === "ListComp" ? "list" : expr.kind === "SetComp" ? "set" : "dict";
  return inferCollection(cx, expr, name, expected, (trial, collectors) =>
    inScope?.(trial, () =>
      expr.kind === "DictComp"
        ? addItem(trial, collectors, expr)
        : addElement(trial, collectors[0], expr.element),
    ),
  );
}

/** Whether the expression awaits in its own scope. The first iterable belongs to the enclosing one. */
function isAsynchronous(expr: ast.GeneratorExp): boolean {
  let isAsync = false;
  const visit = (node: ast.Node): boolean => {
    if (node === expr.generators[0]?.iter || node.kind === "Lambda") return false;
    if (node.kind === "Await" || (node.kind === "Comprehension" && node.isAsync)) isAsync = true;
    if (node.kind !== "GeneratorExp" || node === expr) return !isAsync;
    if (node.generators.length > 0) walk(node.generators[0].iter, visit);
    return false;
  };
  walk(expr, visit);
  return isAsync;
}

export function inferGenerator(
  cx: Inference,
  expr: ast.GeneratorExp,
  expected: Type | undefined,
): Type {
  const inScope = inferClauses(cx, expr);
  const isAsync = isAsynchronous(expr);
  const name = isAsync ? "AsyncGeneratorType" : "GeneratorType";
  const rest = isAsync ? [noneType()] : [noneType(), noneType()];
  const cls = knownClass(name);
  const contexts = cls && expected ? displayContexts(cls, expected) : [];
  return inferUnderBest(cx, contexts, (trial, context) => {
    const wanted = context?.elements[0]?.type;
    const element = inScope?.(trial, () => inferElement(trial, expr.element, wanted));
    return knownInstance(name, [element ?? UNKNOWN, ...rest]);
  });
}
