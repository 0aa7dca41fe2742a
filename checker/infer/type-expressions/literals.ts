import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { DIVERGENT, UNKNOWN } from "../../types/atoms.js";
import { instanceOf, originOf } from "../../types/classes.js";
import { isNone, knownClassOfInstance, noneType } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import {
  boolLiteral,
  bytesLiteral,
  intLiteral,
  isLiteral,
  strLiteral,
  withPromotable,
} from "../../types/literals.js";
import type { EnumLiteralType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialForm } from "../../types/special-forms.js";
import { membersOf, union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { argumentsOf, inferAsValue, inferStray, isDottedName, reportForm } from "./position.js";

export function evaluateLiteral(cx: Inference, expr: ast.Subscript): Type {
  const invalid: ast.Expr[] = [];
  const types = literalArguments(cx, expr, invalid);
  for (const argument of invalid) {
    reportForm(
      cx,
      argument,
      "Type arguments for `Literal` must be `None`, a literal value (int, bool, str, or bytes), or an enum member",
    );
  }
  return invalid.length > 0 ? UNKNOWN : union(types);
}

function literalArguments(cx: Inference, expr: ast.Subscript, invalid: ast.Expr[]): Type[] {
  const { slice } = expr;
  const given = slice.kind === "Tuple" && slice.parenthesized ? [slice] : argumentsOf(expr);
  return given.map((argument) => {
    const type = literalArgument(cx, argument, invalid);
    if (!type) invalid.push(argument);
    return cx.record(argument, type ?? UNKNOWN);
  });
}

function literalArgument(cx: Inference, expr: ast.Expr, invalid: ast.Expr[]): Type | undefined {
  switch (expr.kind) {
    case "StringLiteral":
      return strLiteral(expr.value, false);
    case "BytesLiteral":
      return bytesLiteral(expr.value, false);
    case "IntLiteral":
      return intLiteral(expr.value, false);
    case "BooleanLiteral":
      return boolLiteral(expr.value, false);
    case "NoneLiteral":
      return noneType();
    case "UnaryOp": {
      const { op, operand } = expr;
      if (operand.kind !== "IntLiteral" || (op !== "-" && op !== "+")) break;
      return intLiteral(op === "+" || operand.value === 0 ? operand.value : -operand.value, false);
    }
    case "Subscript":
      if (!isDottedName(expr.value)) break;
      if (cx.infer(expr.value) === specialForm("Literal"))
        return union(literalArguments(cx, expr, invalid));
      inferAsValue(cx, expr.slice);
      return undefined;
    case "Name":
    case "Attribute":
      if (isDottedName(expr)) return namedLiteral(cx.infer(expr));
  }
  inferStray(cx, expr);
  return undefined;
}

/** An enum member, or an alias of literal types. */
function namedLiteral(value: Type): Type | undefined {
  if (value === DIVERGENT) return value;
  if (value.kind === "enum-literal")
    return isSoleMember(value) ? instanceOf(value.cls) : withPromotable(value, false);
  const literal = asKnownObject(value, "literal");
  if (literal) return literal.type;
  const alias =
    asKnownObject(value, "alias") ??
    asKnownObject(value, "union") ??
    asKnownObject(value, "string-annotation");
  if (!alias) return undefined;
  const type = resolveAlias(alias.type);
  const isLiteralMember = (member: Type): boolean =>
    isLiteral(member) ||
    isNone(member) ||
    knownClassOfInstance(member) === "bool" ||
    isWholeEnum(member);
  return membersOf(type).every(isLiteralMember) ? type : undefined;
}

/** A union of all of an enum's members has become the enum itself. */
function isWholeEnum(type: Type): boolean {
  return (
    type.kind === "instance" && semantics.exhaustiveEnumMembers(originOf(type.cls)) !== undefined
  );
}

function isSoleMember({ cls }: EnumLiteralType): boolean {
  return semantics.exhaustiveEnumMembers(cls)?.length === 1;
}

export function reportLiteralStringSubscript(cx: Inference, expr: ast.Subscript): void {
  inferAsValue(cx, expr.slice);
  const diagnostic = reportForm(cx, expr, "`LiteralString` expects no type parameter");
  const invalid: ast.Expr[] = [];
  literalArguments(cx.speculate(), expr, invalid);
  const isUnresolved = argumentsOf(expr).some((each) => cx.typeOf(each).kind === "dynamic");
  if (invalid.length === 0 && !isUnresolved) {
    diagnostic
      .secondary(cx.span(expr.value), "Did you mean `Literal`?")
      .concise("`LiteralString` expects no type parameter - did you mean `Literal`?");
  }
}
