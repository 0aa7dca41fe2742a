import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { inferAttributeStore } from "../attributes/index.js";
import type { Inference } from "../context.js";
import { AssignedValue } from "./assigned-value.js";
import { inferSubscriptStore } from "./item-stores.js";
import { inferUnpack } from "./unpacking.js";

/**
 * Checks the assignment of a value to a target. Names are checked by their definitions. The
 * definitions of attributes and items only narrow, and are inferred when something reads them.
 */
export function inferTarget(cx: Inference, target: ast.Expr, value: AssignedValue): void {
  switch (target.kind) {
    case "Name":
      cx.checkDefinitionAt(target);
      break;
    case "Attribute":
      inferAttributeStore(cx, target, value.infer, value.node);
      break;
    case "Subscript":
      inferSubscriptStore(cx, target, value);
      break;
    case "Starred":
      return inferTarget(cx, target.value, value);
    case "Tuple":
    case "List": {
      const unpack = cx.index.unpackOf(target);
      if (unpack) cx.include(inferUnpack(unpack));
      for (const element of target.elements)
        inferTarget(
          cx,
          element,
          AssignedValue.ofType(cx, cx.recorded(element) ?? UNKNOWN, value.source),
        );
      break;
    }
    default:
      cx.infer(target);
  }
  value.settle();
}
