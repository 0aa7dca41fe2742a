import { fullRange } from "../../binding/definition.js";
import { type Span, spanOf } from "../../diagnostics/diagnostic.js";
import { isAssignableTo, isEquivalentTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { rangeCovering } from "../../text/range.js";
import { show } from "../../types/display.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { Type, TypeVarDeclaration, TypeVarType } from "../../types/model.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import type { VariableSyntax } from "./bounds.js";

export const SCOPING_RULES =
  "See https://typing.python.org/en/latest/spec/generics.html#scoping-rules";

/** The span and text of a label that points to where a variable is declared. */
export function definedHere({ definition, name }: TypeVarDeclaration): [Span, string] {
  return [spanOf(definition!.file.source, fullRange(definition!)), `\`${name}\` defined here`];
}

/** A default in brackets may mention only its neighbours. False if it mentions others. */
export function checkDefaultScope(
  cx: Inference,
  { definition, name }: TypeVarDeclaration,
  node: ast.Expr,
): boolean {
  // A class's own check covers its parameters.
  if (definition?.kind !== "type-parameter" || definition.scope.node.kind === "ClassDef")
    return true;
  const isFunction = definition.scope.node.kind === "FunctionDef";
  const outer = collectTypeVars(cx.typeOf(node)).find(
    ({ declaration }) =>
      declaration.definition && declaration.definition.scope !== definition.scope,
  );
  if (!outer) return true;
  // A legacy variable that nothing outside binds is the owner's error.
  if (outer.binder === definition && isFunction) return false;
  const other = outer.declaration.name;
  cx.report("invalid-type-variable-default", node, `Invalid default for type parameter \`${name}\``)
    .label(`\`${other}\` is a type parameter bound in an outer scope`)
    .concise(
      `Type parameter \`${name}\` cannot use outer-scope type parameter \`${other}\` as its default`,
    )
    .secondary(...definedHere(outer.declaration))
    .info(SCOPING_RULES);
  return false;
}

export function checkDefaultAgainstBounds(
  cx: Inference,
  { name }: TypeVarDeclaration,
  { bound, constraints }: VariableSyntax,
  node: ast.Expr,
): void {
  if (bound) checkAgainstBound(cx, name, bound, node);
  else if (constraints && constraints.length > 1)
    checkAgainstConstraints(cx, name, constraints, node);
}

function checkAgainstBound(cx: Inference, name: string, bound: ast.Expr, node: ast.Expr): void {
  const upper = cx.typeOf(bound);
  const type = cx.typeOf(node);
  if (isAssignableTo(type, upper)) return;
  const headline = "TypeVar default is not assignable to the TypeVar's upper bound";
  const diagnostic = cx
    .report("invalid-type-variable-default", node, headline)
    .secondary(cx.span(bound), `Upper bound of \`${name}\``);
  if (type.kind !== "typevar") {
    diagnostic.label(`Default of \`${name}\``).concise(headline);
    return;
  }
  const other = type.declaration.name;
  const constraint = boundsOf(type).constraints?.find((each) => !isAssignableTo(each, upper));
  const culprit = `\`${show(constraint ?? upperBoundOf(type))}\``;
  const reason = constraint
    ? `constraint ${culprit} of \`${other}\``
    : `its upper bound ${culprit}`;
  diagnostic
    .label(
      `${constraint ? "Constraint" : "Upper bound"} ${culprit} of default \`${other}\` is not assignable to upper bound of \`${name}\``,
    )
    .concise(
      `Default \`${other}\` of TypeVar \`${name}\` is not assignable to upper bound \`${show(upper)}\` of \`${name}\` because ${reason} is not assignable to \`${show(upper)}\``,
    )
    .secondary(...definedHere(type.declaration));
}

function checkAgainstConstraints(
  cx: Inference,
  name: string,
  nodes: readonly ast.Expr[],
  node: ast.Expr,
): void {
  const type = cx.typeOf(node);
  const isListed = (candidate: Type): boolean =>
    candidate.kind === "dynamic" ||
    nodes.some((each) => isEquivalentTo(candidate, cx.typeOf(each)));
  const problem = type.kind === "typevar" ? variableProblem(type) : undefined;
  if (type.kind === "typevar" ? !problem : isListed(type)) return;
  const diagnostic = cx
    .report(
      "invalid-type-variable-default",
      node,
      "TypeVar default is inconsistent with the TypeVar's constraints",
    )
    .label(problem ?? `\`${show(type)}\` is not one of the constraints of \`${name}\``)
    .secondary(
      cx.span(rangeCovering(nodes[0], nodes[nodes.length - 1])),
      `Constraints of \`${name}\``,
    );
  if (type.kind !== "typevar") return;
  const { upper, constraints } = boundsOf(type);
  diagnostic.secondary(...definedHere(type.declaration));
  const other = `\`${type.declaration.name}\``;
  const extra = constraints?.find((each) => !isListed(each));
  if (extra) {
    diagnostic.concise(
      `Default ${other} of TypeVar \`${name}\` is inconsistent with its constraints \`${name}\` because constraint \`${show(extra)}\` of ${other} is not one of the constraints of \`${name}\``,
    );
    return;
  }
  diagnostic.info(
    upper
      ? `${other} has bound \`${show(upper)}\` but is not constrained`
      : `${other} has no bound or constraints`,
  );

  function variableProblem(variable: TypeVarType): string | undefined {
    const bounds = boundsOf(variable);
    if (!bounds.constraints)
      return `${bounds.upper ? "Bounded" : "Unbounded"} TypeVar cannot be used as the default for a constrained TypeVar`;
    const extra = bounds.constraints.find((each) => !isListed(each));
    return (
      extra &&
      `Constraint \`${show(extra)}\` of default \`${variable.declaration.name}\` is not one of the constraints of \`${name}\``
    );
  }
}
