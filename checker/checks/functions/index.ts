import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { decoratorTypeOf, markerOf } from "../../infer/functions/decorators.js";
import { Decorated } from "../../types/decorator-data.js";
import { checkGenericFunction } from "../generics/functions.js";
import { checkInitReceiver } from "../generics/init-receiver.js";
import { checkOverloads } from "./overloads.js";
import { checkParameters } from "./parameters.js";
import { checkTypeGuard } from "./type-guards.js";

/** Checks one `def`: its parameters, its type variables and its place among overloads. */
export function checkFunction(cx: Inference, definition: FunctionDefinition): void {
  checkFinalIsOnMethod(cx, definition);
  checkParameters(cx, definition);
  checkTypeGuard(cx, definition);
  checkGenericFunction(cx, definition);
  checkInitReceiver(cx, definition);
  checkOverloads(cx, definition);
}

function checkFinalIsOnMethod(cx: Inference, definition: FunctionDefinition): void {
  const { scope, node } = definition;
  if (scope.kind === "class") return;
  const marker = node.decorators.find(
    (each) => markerOf(decoratorTypeOf(definition, each)) & Decorated.Final,
  );
  if (!marker) return;
  cx.report(
    "final-on-non-method",
    marker,
    `\`@final\` cannot be applied to non-method function \`${node.name.text}\``,
  ).info("`@final` is only meaningful on methods and classes");
}
