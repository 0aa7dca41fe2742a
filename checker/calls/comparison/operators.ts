import type { CompareOperator } from "../../syntax/ast.js";
import { truthinessOfBoolean } from "../../types/atoms.js";
import type { Truthiness, Type } from "../../types/model.js";

export type RichOperator = Exclude<CompareOperator, "is" | "is not" | "in" | "not in">;

export const RICH_METHODS: Readonly<Record<RichOperator, string>> = {
  "==": "__eq__",
  "!=": "__ne__",
  "<": "__lt__",
  "<=": "__le__",
  ">": "__gt__",
  ">=": "__ge__",
};

/** The operator that says the same with its operands swapped. */
export const REFLECTED: Readonly<Record<RichOperator, RichOperator>> = {
  "==": "==",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export const NEGATED: Readonly<Record<CompareOperator, CompareOperator>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  is: "is not",
  "is not": "is",
  in: "not in",
  "not in": "in",
};

type Scalar = number | bigint | string;

export function applyOperator(left: Scalar, op: RichOperator, right: Scalar): boolean {
  switch (op) {
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
  }
}

export function integerValueOf(type: Type): number | bigint | undefined {
  if (type.kind === "int-literal") return type.value;
  return type.kind === "bool-literal" ? Number(type.value) : undefined;
}

/** Python orders strings by code point, where JavaScript uses UTF-16 units. */
function orderOfStrings(left: string, right: string): number {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) - (right.codePointAt(at) ?? -1);
}

/** The result for two integers, two strings or two byte strings whose values are known. */
export function compareLiterals(left: Type, op: CompareOperator, right: Type): boolean | undefined {
  if (op === "is" || op === "is not") return undefined;
  const isMembership = op === "in" || op === "not in";
  if (
    (left.kind === "str-literal" && right.kind === "str-literal") ||
    (left.kind === "bytes-literal" && right.kind === "bytes-literal")
  ) {
    if (isMembership) return right.value.includes(left.value) === (op === "in");
    return applyOperator(orderOfStrings(left.value, right.value), op, 0);
  }
  const leftValue = integerValueOf(left);
  const rightValue = integerValueOf(right);
  if (isMembership || leftValue === undefined || rightValue === undefined) return undefined;
  return applyOperator(leftValue, op, rightValue);
}

/** The same for unions of literals that are all of one kind. It stops once both results have occurred. */
export function compareLiteralUnions(
  lefts: readonly Type[],
  op: CompareOperator,
  rights: readonly Type[],
): Truthiness | undefined {
  const first = compareLiterals(lefts[0], op, rights[0]);
  const isOfKind = ({ kind }: Type): boolean => kind === lefts[0].kind;
  if (first === undefined || !lefts.every(isOfKind) || !rights.every(isOfKind)) return undefined;
  const isUniform = lefts.every((left) =>
    rights.every((right) => compareLiterals(left, op, right) === first),
  );
  return isUniform ? truthinessOfBoolean(first) : "ambiguous";
}
