import type { FunctionDefinition, ParameterDefinition } from "../../binding/definition.js";
import { isReportedDisplay } from "../../features/index.js";
import type { Inference } from "../../infer/context.js";
import { undecoratedFunction } from "../../infer/functions/decorators.js";
import { annotationOf, inferDefault } from "../../infer/functions/parameters.js";
import {
  historicalPositionalCount,
  isHistoricalPositional,
} from "../../infer/functions/signatures.js";
import { isAssignableTo } from "../../relations/index.js";
import { classOfDefinition } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import { showTogether } from "../../types/display.js";
import { semantics } from "../../types/semantics.js";
import { checkVariadics } from "./variadics.js";

export function checkParameters(cx: Inference, definition: FunctionDefinition): void {
  for (const item of definition.node.parameters.items) {
    const parameter = item.default && cx.index.definitionOf(item);
    if (parameter?.kind === "parameter") checkDefault(cx, definition, parameter);
  }
  checkHistoricalPositional(cx, definition);
  checkVariadics(cx, definition);
}

export function isProtocolMember({ scope }: FunctionDefinition): boolean {
  return (
    scope.kind === "class" &&
    semantics.classCategory(classOfDefinition(scope.definition!)) === "protocol"
  );
}

/** A function that only declares a signature may write `...` for any default. */
function isDeclarationOnly(cx: Inference, definition: FunctionDefinition): boolean {
  return (
    cx.file.source.isStub ||
    (undecoratedFunction(definition).decorators & (Decorated.Overload | Decorated.Abstract)) !==
      0 ||
    isProtocolMember(definition) ||
    cx.index.isInTypeCheckingBlock(definition.node)
  );
}

function checkDefault(
  cx: Inference,
  owner: FunctionDefinition,
  parameter: ParameterDefinition,
): void {
  const result = inferDefault(parameter);
  cx.include(result);
  const node = parameter.node.default!;
  const declared = annotationOf(parameter);
  const value = result.typeOf(node);
  if (!declared || isAssignableTo(value, declared) || isReportedDisplay(node, declared)) return;
  if (node.kind === "EllipsisLiteral" && isDeclarationOnly(cx, owner)) return;
  const [valueText, declaredText] = showTogether([value, declared]);
  cx.report(
    "invalid-parameter-default",
    parameter.node,
    `Default value of type \`${valueText}\` is not assignable to annotated parameter type \`${declaredText}\``,
  );
}

/** `__x` is positional-only by convention, which it cannot be after an ordinary parameter. */
function checkHistoricalPositional(cx: Inference, definition: FunctionDefinition): void {
  const { items } = definition.node.parameters;
  if (items[0]?.parameterKind === "positional-only") return;
  const ordinary = items
    .slice(historicalPositionalCount(definition))
    .filter(
      ({ parameterKind }) =>
        parameterKind === "positional-or-keyword" || parameterKind === "keyword-only",
    );
  ordinary.forEach((item, at) => {
    if (!isHistoricalPositional(item)) return;
    const prior = ordinary.slice(0, at).find((each) => !isHistoricalPositional(each));
    const diagnostic = cx
      .report(
        "invalid-legacy-positional-parameter",
        item.name,
        "Invalid use of the legacy convention for positional-only parameters",
      )
      .label("Parameter name begins with `__` but will not be treated as positional-only")
      .info(
        "A parameter can only be positional-only if it precedes all positional-or-keyword parameters",
      );
    if (prior)
      diagnostic.secondary(cx.span(prior.name), "Prior parameter here was positional-or-keyword");
  });
}
