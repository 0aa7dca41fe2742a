import { isTypedDictClass } from "../../features/index.js";
import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { isNone } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { Type } from "../../types/model.js";
import { exactTupleOf, elementsOf } from "../../types/tuples.js";
import { isValidClassInfo } from "../../calls/instance-checks.js";

/** Checks the second argument of `isinstance` or `issubclass`, which `expr` spells if it is given. */
export function checkClassInfo(
  cx: InferenceContext,
  call: ast.Call,
  name: string,
  type: Type,
  expr: ast.Expr | undefined,
): void {
  const shape = exactTupleOf(type);
  if (shape) {
    const elements = elementsOf(shape);
    const nodes =
      expr?.kind === "Tuple" && expr.elements.length === elements.length ? expr.elements : [];
    elements.forEach((element, at) => checkClassInfo(cx, call, name, element, nodes[at]));
  } else if (type.kind === "class" && isTypedDictClass(type)) {
    cx.report(
      "isinstance-against-typed-dict",
      call,
      `\`TypedDict\` class \`${type.name}\` cannot be used as the second argument to \`${name}\``,
    ).label("This call will raise `TypeError` at runtime");
  } else if (type.kind === "special-form" && type.name === "Any" && name === "isinstance") {
    cx.report(
      "invalid-argument-type",
      call,
      "`typing.Any` cannot be used with `isinstance()`",
    ).label("This call will raise `TypeError` at runtime");
  } else checkUnionObject(cx, call, name, type, expr);
}

function nonClassesIn(type: Type, name: string): readonly Type[] {
  const operands = asKnownObject(type, "union")?.types;
  if (operands) return operands.flatMap((operand) => nonClassesIn(operand, name));
  const isInvalid =
    type.kind === "generic-alias" ||
    type.kind === "special-form" ||
    (type.kind === "known-object" && type.object.form !== "union");
  return isInvalid && !isNone(type) && !isValidClassInfo(type, name) ? [type] : [];
}

function checkUnionObject(
  cx: InferenceContext,
  call: ast.Call,
  name: string,
  type: Type,
  expr: ast.Expr | undefined,
): void {
  const object = asKnownObject(type, "union");
  const invalid = object ? nonClassesIn(type, name).map((each) => `\`${show(each)}\``) : [];
  if (invalid.length === 0) return;
  const diagnostic = cx.report(
    "invalid-argument-type",
    call,
    `Invalid second argument to \`${name}\``,
  );
  diagnostic.info(
    `A \`UnionType\` instance can only be used as the second argument to \`${name}\` if all elements are class objects`,
  );
  if (expr)
    diagnostic.secondary(cx.span(expr), "This `UnionType` instance contains non-class elements");
  const place = expr ? "in the union" : `in the union \`${show(object!.type)}\``;
  if (invalid.length === 1) diagnostic.info(`Element ${invalid[0]} ${place} is not a class object`);
  else if (invalid.length === 2)
    diagnostic.info(`Elements ${invalid.join(" and ")} ${place} are not class objects`);
  else
    diagnostic.info(
      `Element ${invalid[0]} ${place}, and ${invalid.length - 1} more elements, are not class objects`,
    );
}
