import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { isClassType } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { Mode } from "../../types/inference-context.js";
import { isNone } from "../../types/known-classes.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import { mapUnion, unionKeepingAliases } from "../../types/union.js";
import type { Inference } from "../context.js";
import { inferTypeExpression } from "./evaluate.js";
import { implicitContextOf, withDefaultArguments } from "./implicit-aliases.js";
import { typeFromValue } from "./names.js";
import { argumentsOf, isDottedName } from "./position.js";
import { evaluateSelf } from "./self.js";
import { asTypeExpression } from "./value-forms.js";

interface Operand {
  readonly node: ast.Expr;
  readonly value: Type;
}

function isTypeValue(value: Type): boolean {
  switch (value.kind) {
    case "class":
    case "generic-alias":
    case "special-form":
    case "subclass-of":
      return true;
    case "known-object":
      return value.object.form === "typevar" || typeFromValue(value) !== undefined;
    case "union":
      return value.members.every(isTypeValue);
    default:
      return isNone(value);
  }
}

/** The object that `int | None` makes. Undefined if the operands are not both types. */
export function unionOfTypeValues(
  cx: Inference,
  expr: ast.BinOp | ast.AugAssign,
  left: Type,
  right: Type,
): Type | undefined {
  if (expr.op !== "|") return undefined;
  const [leftNode, rightNode] =
    expr.kind === "BinOp" ? [expr.left, expr.right] : [expr.target, expr.value];
  const isAliasValue = (cx.mode.flags & Mode.InAliasValue) !== 0;
  const isOperand = (node: ast.Expr, value: Type, other: Type): boolean => {
    if (node.kind !== "StringLiteral")
      return isTypeValue(value) || (isAliasValue && value.kind === "dynamic");
    // In an explicit alias, reading the value as a type reports a string that `|` refuses.
    return isAliasValue || asKnownObject(other, "typevar") !== undefined;
  };
  if (!isOperand(leftNode, left, right) || !isOperand(rightNode, right, left)) return undefined;
  if (isNone(left) && isNone(right)) return undefined;
  return asTypeExpression(cx, () =>
    mapUnion(left, (first) =>
      mapUnion(right, (second) =>
        first === second &&
        (isClassType(first) || first.kind === "special-form" || asKnownObject(first, "alias"))
          ? first
          : unionObject(cx, [
              { node: leftNode, value: first },
              { node: rightNode, value: second },
            ]),
      ),
    ),
  );
}

function unionObject(cx: Inference, operands: readonly Operand[]): Type {
  const members = operands.map((operand) => typeOfOperand(cx, operand));
  const types = [
    ...new Set(operands.flatMap(({ value }) => asKnownObject(value, "union")?.types ?? [value])),
  ];
  if (!members.every((member) => member !== undefined))
    return knownObject({ form: "union", type: UNKNOWN, types, invalid: true });
  const hidden = operands.map((operand) => hiddenVariables(cx, operand));
  const context = hidden.some((each) => each.length > 0)
    ? genericContext(
        members.flatMap((member, at) => [
          ...hidden[at],
          ...(implicitContextOf(member)?.variables ?? []),
        ]),
      )
    : undefined;
  return knownObject({ form: "union", type: unionKeepingAliases(members), types, context });
}

function typeOfOperand(cx: Inference, { node, value }: Operand): Type | undefined {
  if (node.kind === "StringLiteral") return inferTypeExpression(cx, node);
  if (value === specialForm("Self")) return evaluateSelf(cx.speculate(), node);
  const type = typeFromValue(value, cx);
  if (!type) return undefined;
  if (asKnownObject(value, "alias")) return resolveAlias(type);
  return isDottedName(node) && !asKnownObject(value, "typevar") ? withDefaultArguments(type) : type;
}

/** The `T` of `Missing[T]`, where `Missing` is unknown. */
function hiddenVariables(cx: Inference, { node, value }: Operand): readonly TypeVarType[] {
  if (node.kind === "BinOp") return asKnownObject(value, "union")?.context?.variables ?? [];
  if (node.kind !== "Subscript" || value.kind !== "dynamic") return [];
  return argumentsOf(node).flatMap((argument) => {
    const type = typeFromValue(cx.typeOf(argument), cx);
    return (type && implicitContextOf(type)?.variables) ?? [];
  });
}
