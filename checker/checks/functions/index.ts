import type { FunctionDefinition } from "../../binding/definition.js";
import type { Inference } from "../../infer/context.js";
import { checkGenericFunction } from "../generics/functions.js";
import { checkOverloads } from "./overloads.js";
import { checkParameters } from "./parameters.js";
import { checkTypeGuard } from "./type-guards.js";

/** Checks one `def`: its parameters, its type variables and its place among overloads. */
export function checkFunction(cx: Inference, definition: FunctionDefinition): void {
  checkParameters(cx, definition);
  checkTypeGuard(cx, definition);
  checkGenericFunction(cx, definition);
  checkOverloads(cx, definition);
}
