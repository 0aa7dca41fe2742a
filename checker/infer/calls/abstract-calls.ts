import { spanOf } from "../../diagnostics/diagnostic.js";
import { trivialBodyOf } from "../../members/abstract-methods.js";
import type * as ast from "../../syntax/ast.js";
import { classOfDefinition, isClassType } from "../../types/classes.js";
import { Decorated } from "../../types/decorator-data.js";
import type { InferenceContext } from "../../types/inference-context.js";
import type { FunctionType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";

function isAbstract({ decorators, definition }: FunctionType): boolean {
  if (decorators & Decorated.Abstract) return true;
  const owner = definition.scope.kind === "class" ? definition.scope.definition : undefined;
  return owner !== undefined && semantics.classCategory(classOfDefinition(owner)) === "protocol";
}

/** Through the class itself, an abstract class method or static method has nothing to run. */
export function checkAbstractCall(cx: InferenceContext, call: ast.Call, callee: Type): void {
  const fn = callee.kind === "bound-method" ? callee.fn : callee;
  if (fn.kind !== "function" || !(fn.decorators & (Decorated.ClassMethod | Decorated.StaticMethod)))
    return;
  if (call.func.kind !== "Attribute" || !isClassType(cx.typeOf(call.func.value))) return;
  const { source } = fn.definition.file;
  if (source.isStub || !isAbstract(fn) || !trivialBodyOf(fn)) return;
  const kind = fn.decorators & Decorated.ClassMethod ? "classmethod" : "staticmethod";
  cx.report("call-abstract-method", call, `Cannot call \`${fn.name}\` on class object`)
    .label(`\`${fn.name}\` is an abstract ${kind} with a trivial body`)
    .secondary(spanOf(source, fn.node), `Method \`${fn.name}\` defined here`);
}
