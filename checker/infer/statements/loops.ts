import type {
  ComprehensionDefinition,
  ForDefinition,
  WithDefinition,
} from "../../binding/definition.js";
import { enterContext, iterate } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { Inference } from "../context.js";
import { addBinding } from "../places/index.js";
import { AssignedValue } from "./assigned-value.js";
import { inferTarget } from "./targets.js";
import { inferUnpack, sourceTypeOf } from "./unpacking.js";

/** The `target in iterable` of a loop or a comprehension. */
export function inferLoopHead(cx: Inference, head: ast.For | ast.Comprehension): void {
  const { element, report } = iterate(cx.infer(head.iter), head.isAsync);
  report?.(cx, head.iter);
  inferTarget(cx, head.target, AssignedValue.ofType(cx, element, head.iter));
}

export function inferWithItem(cx: Inference, item: ast.WithItem, isAsync: boolean): void {
  const { type, report } = enterContext(cx.infer(item.context), isAsync);
  report?.(cx, item.context);
  if (item.target) inferTarget(cx, item.target, AssignedValue.ofType(cx, type, item.context));
}

function bindTarget(
  cx: Inference,
  definition: ForDefinition | ComprehensionDefinition | WithDefinition,
  source: "iterate" | "enter",
  isAsync: boolean,
): void {
  const { node, unpack, standalone } = definition;
  const type = unpack
    ? inferUnpack(unpack).typeOf(node)
    : sourceTypeOf(standalone, source, isAsync);
  addBinding(cx, definition, cx.record(node, type));
}

export function inferIterationDefinition(
  cx: Inference,
  definition: ForDefinition | ComprehensionDefinition,
): void {
  const { isAsync } = definition.kind === "for" ? definition.statement : definition.generator;
  bindTarget(cx, definition, "iterate", isAsync);
}

export function inferWithDefinition(cx: Inference, definition: WithDefinition): void {
  bindTarget(cx, definition, "enter", definition.statement.isAsync);
}
