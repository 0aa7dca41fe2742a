import { argument, callType } from "../../calls/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { callableType, propertyType } from "../../types/callables.js";
import { Decorated } from "../../types/decorator-data.js";
import type { CallableForm, Type } from "../../types/model.js";
import { mapUnion } from "../../types/union.js";
import type { Inference } from "../context.js";

function descriptorFormOf(type: Type): CallableForm | undefined {
  if (type.kind === "callable") return type.form === "regular" ? undefined : type.form;
  if (type.kind !== "function") return undefined;
  if (type.decorators & Decorated.ClassMethod) return "classmethod";
  return type.decorators & Decorated.StaticMethod ? "staticmethod" : "function";
}

/**
 * Calls a decorator and reports what is wrong with the call. A `Callable` that it makes from a
 * function is taken to be a function too, so that a decorated method still binds its receiver.
 */
export function applyDecorator(
  cx: Inference,
  decorator: ast.Decorator,
  decoratorType: Type,
  decorated: Type,
): Type {
  if (
    decoratorType.kind === "class" &&
    decoratorType.known === "property" &&
    decorated.kind === "function" &&
    // Other getters go through the call, which checks that they can take the instance alone.
    decorated.node.parameters.items.length === 1
  )
    return propertyType({ getter: decorated });
  const call = callType(decoratorType, [argument(decorated)]);
  if (call.error) call.report(cx, decorator);
  const form = descriptorFormOf(decorated);
  if (!form) return call.returnType;
  const resolved = resolveAlias(call.returnType);
  const result = mapUnion(resolved, (member) =>
    member.kind === "callable" && member.form === "regular"
      ? callableType(member.signatures, form)
      : member,
  );
  return result === resolved ? call.returnType : result;
}
