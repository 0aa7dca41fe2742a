import { checkTruthiness } from "../../calls/operations/index.js";
import { comparisonOf } from "../../relations/comparison.js";
import { when } from "../../relations/constraints/constraint-set.js";
import { constraintSetValue } from "../../relations/constraints/values.js";
import {
  isAssignableTo,
  isDisjointFrom,
  isEquivalentTo,
  isSingleton,
  isSubtypeOf,
} from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { boolLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import { inferProtocolIntrospection } from "../protocol/index.js";
import { argumentsInOrder, typeArgument } from "./arguments.js";
import { inferConstraintSetCall } from "./constraint-sets.js";
import { inspect } from "./inspection.js";

const RELATIONS: Readonly<Record<string, (left: Type, right: Type) => boolean>> = {
  is_assignable_to: isAssignableTo,
  is_disjoint_from: isDisjointFrom,
  is_equivalent_to: isEquivalentTo,
  is_subtype_of: isSubtypeOf,
};

/** Works out the answer of a `ty_extensions` function, once its arguments have been inferred. */
export function inferTyExtensionsCall(
  cx: InferenceContext,
  call: ast.Call,
  callee: Type,
  returned: Type,
): Type | undefined {
  const fn = callee.kind === "bound-method" ? callee.fn : callee;
  if (fn.kind !== "function") return undefined;
  const isAboutProtocols = fn.known?.includes("protocol") ?? false;
  if (!isAboutProtocols && !fn.definition.file.moduleName?.startsWith("ty_extensions"))
    return undefined;
  const args = argumentsInOrder(call, fn, fn === callee ? 0 : 1);
  if (!args) {
    // Whatever an unknown value unpacks to, it is not known to be true.
    const [spread] = call.arguments.args.length === 0 ? call.arguments.keywords : [];
    if (
      fn.name === "static_assert" &&
      spread &&
      !spread.name &&
      cx.typeOf(spread.value).kind === "dynamic"
    )
      checkAssertion(cx, call, [spread.value]);
    return undefined;
  }
  if (!fn.known) return inferConstraintSetCall(cx, call, fn.name, args);
  if (isAboutProtocols) return args[0] && inferProtocolIntrospection(cx, call, fn, args[0]);

  const types = (): Type[] => args.map((node) => typeArgument(cx, node));
  if (Object.hasOwn(RELATIONS, fn.name)) {
    const [left, right] = types();
    return constraintSetValue(when(RELATIONS[fn.name](left, right)));
  }
  switch (fn.name) {
    case "static_assert":
      checkAssertion(cx, call, args);
      return returned;
    case "is_singleton":
      return boolLiteral(isSingleton(types()[0]));
    case "is_constraint_set_assignable_to": {
      const [source, target] = types();
      return constraintSetValue(comparisonOf("assignability", "all").relate(source, target));
    }
    default:
      return inspect(cx, fn.name, args);
  }
}

function checkAssertion(
  cx: InferenceContext,
  call: ast.Call,
  [condition, message]: ast.Expr[],
): void {
  const type = cx.typeOf(condition);
  const before = cx.diagnostics.length;
  const truthiness = checkTruthiness(cx, type, condition);
  if (truthiness === "true" || cx.diagnostics.length > before) return;

  const custom = message && cx.typeOf(message);
  let text = `argument of type \`${show(type)}\` has an ambiguous static truthiness`;
  if (custom?.kind === "str-literal") text = custom.value;
  else if (type.kind === "bool-literal") text = "argument evaluates to `False`";
  else if (truthiness === "false") text = `argument of type \`${show(type)}\` is always falsy`;
  cx.report("static-assert-error", call, `Static assertion error: ${text}`).secondary(
    cx.span(condition),
    `Inferred type of argument is \`${show(type)}\``,
  );
}
