import { isSubclassOf } from "../../members/index.js";
import { classOfInstance, originOf } from "../../types/classes.js";
import { knownInstance } from "../../types/known-classes.js";
import { isLiteral } from "../../types/literals.js";
import { fallbackInstanceOf } from "../../types/meta.js";
import type { ClassType, Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { argument, callDunder } from "../index.js";
import { REFLECTED, RICH_METHODS, type RichOperator } from "./operators.js";

function callMethod(receiver: Type, op: RichOperator, operand: Type): Type | undefined {
  const result = callDunder(receiver, RICH_METHODS[op], [argument(operand)]);
  return result.status === "ok" ? result.returnType : undefined;
}

function classOf(type: Type): ClassType | undefined {
  return classOfInstance(fallbackInstanceOf(type) ?? type);
}

/** Python asks the right operand first if it is of a subclass of the left one's class. */
function mayReflectFirst(left: Type, right: Type): boolean {
  const leftClass = classOf(left);
  const rightClass = classOf(right);
  if (!leftClass || !rightClass) return false;
  const base = originOf(leftClass);
  return base !== originOf(rightClass) && isSubclassOf(rightClass, base);
}

/** `left.__lt__(right)`, or else `right.__gt__(left)`. Equality falls back to identity. */
export function callRichComparison(left: Type, op: RichOperator, right: Type): Type | undefined {
  const direct = callMethod(left, op, right);
  if (direct && !mayReflectFirst(left, right)) return direct;
  const reflected = callMethod(right, REFLECTED[op], left);
  // Unless it is a literal, the left operand may be of that subclass itself, and so go first.
  if (direct && reflected) return isLiteral(left) ? reflected : union([direct, reflected]);
  return direct ?? reflected ?? (op === "==" || op === "!=" ? knownInstance("bool") : undefined);
}
