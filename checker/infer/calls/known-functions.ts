import { type Binding, type CallResult, callType } from "../../calls/index.js";
import { resolveModule } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { objectType } from "../../types/known-classes.js";
import type { FunctionType, Type } from "../../types/model.js";
import { parameter, signature } from "../../types/signature.js";
import { signaturesOf, updateFunction } from "../../types/callables.js";
import { moduleType } from "../../types/wrappers.js";
import { PendingArguments } from "./arguments.js";
import { checkClassInfo } from "./class-info.js";
import {
  argumentExpression,
  assertNever,
  assertType,
  checkCast,
  revealType,
} from "./directives.js";

/** The function as if it took any two objects. Its arguments are checked by other means. */
function acceptingAnything(fn: FunctionType): FunctionType {
  const [declared] = signaturesOf(fn);
  const parameters = declared.parameters.map((param) =>
    parameter(param.kind, param.name, objectType(), param),
  );
  return updateFunction(fn, {
    mappedSignatures: [
      signature({ parameters, returnType: UNKNOWN, definition: declared.definition }),
    ],
  });
}

/** Calls a function that takes a type expression as one of its arguments. */
function callWithTypeExpression(
  cx: InferenceContext,
  call: ast.Call,
  fn: FunctionType,
  typeExpression: ast.Expr | undefined,
): CallResult {
  const pending = PendingArguments.of(cx, call.arguments, typeExpression);
  const result = callType(acceptingAnything(fn), pending.list);
  pending.commit(result);
  result.report(cx, call);
  return result;
}

/** Functions whose arguments are not inferred in the ordinary way. */
export function inferDirectiveCall(
  cx: InferenceContext,
  call: ast.Call,
  fn: FunctionType,
): Type | undefined {
  switch (fn.known) {
    case "typing.cast": {
      const { error, bindings } = callWithTypeExpression(
        cx,
        call,
        fn,
        argumentExpression(call, 0, "typ"),
      );
      const target = bindings[0].typeFor(0);
      if (error || !target || call.arguments.args[0]?.kind === "Starred") return UNKNOWN;
      checkCast(cx, call, target, bindings[0].typeFor(1));
      return target;
    }
    case "typing.assert_type": {
      const { error, bindings } = callWithTypeExpression(cx, call, fn, call.arguments.args[1]);
      const actual = bindings[0].typeFor(0) ?? UNKNOWN;
      if (!error && call.arguments.args.length === 2)
        assertType(cx, call, actual, bindings[0].typeFor(1)!);
      return actual;
    }
    case "typing.assert_never": {
      const { error, bindings } = callWithTypeExpression(cx, call, fn, undefined);
      if (!error) assertNever(cx, call, bindings[0].typeFor(0)!);
      return NEVER;
    }
    default:
      return undefined;
  }
}

/** What a successful call of a known function reports or returns, beyond its signature. */
export function finishKnownCall(
  cx: InferenceContext,
  call: ast.Call,
  fn: FunctionType,
  binding: Binding,
): Type | undefined {
  switch (fn.known) {
    case "typing.reveal_type":
      revealType(cx, call, binding);
      return binding.typeFor(0);
    case "builtins.isinstance":
    case "builtins.issubclass": {
      const expr = call.arguments.args.find(
        (arg) => arg.kind !== "Starred" && arg === binding.argumentFor(1)?.node,
      );
      checkClassInfo(
        cx,
        call,
        fn.name,
        expr ? cx.typeOf(expr) : (binding.typeFor(1) ?? UNKNOWN),
        expr,
      );
      return undefined;
    }
    case "builtins.__import__":
    case "importlib.import_module": {
      const name = binding.typeFor(0);
      if (name?.kind !== "str-literal" || binding.slots.length > 1) return undefined;
      if (fn.name === "__import__" && name.value.includes(".")) return undefined;
      const module = resolveModule(name.value, cx.file);
      return module && moduleType(module, cx.file);
    }
    default:
      return undefined;
  }
}
