import type { FunctionDefinition } from "../../binding/definition.js";
import { argument, callType } from "../../calls/index.js";
import { type Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import { memberOf } from "../../members/index.js";
import { moduleOfFile } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { boundMethod, signaturesOf, updateFunction } from "../../types/callables.js";
import { show } from "../../types/display.js";
import type { BoundMethodType, FunctionType, Type } from "../../types/model.js";
import { functionSignatureSpan } from "../../types/spans.js";
import type { Inference } from "../context.js";
import { decoratorTypeOf } from "./decorators.js";
import { overloadsOf } from "./overloads.js";

/** Reports a decorator that turns a function of known type into `Any` or `Unknown`. */
export function reportDynamicDecorator(
  cx: Inference,
  definition: FunctionDefinition,
  decorator: ast.Decorator,
  input: Type,
  output: Type,
): void {
  const result = resolveAlias(output);
  if (result.kind !== "dynamic" || resolveAlias(input).kind === "dynamic") return;
  if (result.name === "Divergent" || result.name === "Todo") return;
  const type = decoratorTypeOf(definition, decorator);
  if (callType(type, [argument(input)]).error) return;
  const { name } = definition.node;
  const lost =
    input.kind === "function" || input.kind === "callable" ? "Signature" : "Previous type";
  const diagnostic = cx
    .report("dynamic-function-decorator-return", decorator, `Decorator returns \`${show(output)}\``)
    .secondary(cx.span(name), `${lost} of \`${name.text}\` will be obscured by the decorator`);
  const callee = type.kind === "instance" ? memberOf(type, "__call__").type : type;
  if (callee?.kind === "function" || callee?.kind === "bound-method")
    pointToDecorator(diagnostic, callee, input);
}

function pointToDecorator(
  diagnostic: Diagnostic,
  callee: FunctionType | BoundMethodType,
  input: Type,
): void {
  const fn = callee.kind === "function" ? callee : callee.fn;
  const { scope, file } = fn.definition;
  const name = `\`${scope.node.kind === "ClassDef" ? `${scope.node.name.text}.` : ""}${fn.name}\``;
  const { overloads } = overloadsOf(fn);
  const matching = signaturesOf(fn).filter((signature) => {
    const alone = updateFunction(fn, { mappedSignatures: [signature] });
    return !callType(callee.kind === "function" ? alone : boundMethod(alone, callee.receiver), [
      argument(input),
    ]).error;
  });
  const chosen =
    overloads.length === 0
      ? fn.definition
      : matching.length === 1
        ? matching[0].definition
        : undefined;
  const isEditable = (moduleOfFile(file)?.searchPathKind ?? "first-party") === "first-party";
  if (chosen?.kind === "function") {
    diagnostic.secondary(
      functionSignatureSpan(chosen),
      `${overloads.length === 0 ? name : "Matching overload"} defined here`,
    );
    if (isEditable && !chosen.node.returns)
      diagnostic.help(`Add a return type annotation to ${name}`);
  } else if (overloads.length > 0) {
    const { end } = functionSignatureSpan(overloads[overloads.length - 1].definition);
    diagnostic.secondary(
      spanOf(file.source, { start: overloads[0].node.start, end }),
      `Overloads of ${name} defined here`,
    );
    if (isEditable && overloads.some(({ node }) => !node.returns))
      diagnostic.help(`Ensure all ${name} overloads have a return annotation`);
  }
}
