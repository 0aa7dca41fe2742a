import type { BinaryOperator, UnaryOperator } from "../../syntax/ast.js";
import { knownInstance } from "../../types/known-classes.js";
import {
  boolLiteral,
  bytesLiteral,
  INFERRED_LITERAL_STRING,
  intLiteral,
  strLiteral,
} from "../../types/literals.js";
import type { Type } from "../../types/model.js";

/** A longer string is a `LiteralString`, so that `"a" * 10**9` costs nothing. */
export const MAX_STRING_LENGTH = 4096;
const INTEGER_BITS = 64n;

/** The value of an `int` or `bool` literal. */
export function integerOf(type: Type): bigint | undefined {
  return type.kind === "int-literal" || type.kind === "bool-literal"
    ? BigInt(type.value)
    : undefined;
}

function floorDivide(left: bigint, right: bigint): bigint {
  const quotient = left / right;
  return left % right !== 0n && left < 0n !== right < 0n ? quotient - 1n : quotient;
}

/** Undefined where the operation raises, or its result is too large to be worth computing. */
function foldIntegers(left: bigint, op: BinaryOperator, right: bigint): bigint | undefined {
  switch (op) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "//":
      return right === 0n ? undefined : floorDivide(left, right);
    case "%":
      return right === 0n ? undefined : left - floorDivide(left, right) * right;
    case "**":
      return right > INTEGER_BITS && (left > 1n || left < -1n) ? undefined : left ** right;
    case "<<":
      if (right < 0n) return undefined;
      return left << (right > INTEGER_BITS ? INTEGER_BITS : right);
    case ">>":
      return right < 0n ? undefined : left >> (right > INTEGER_BITS ? INTEGER_BITS : right);
    case "|":
      return left | right;
    case "&":
      return left & right;
    case "^":
      return left ^ right;
    default:
      return undefined;
  }
}

function foldNumbers(left: Type, op: BinaryOperator, right: Type): Type | undefined {
  const first = integerOf(left);
  const second = integerOf(right);
  if (first === undefined || second === undefined || op === "@") return undefined;
  if (op === "/" || (op === "**" && second < 0n)) return knownInstance("float");
  const value = foldIntegers(first, op, second);
  if (value === undefined) return knownInstance("int");
  const isLogical = left.kind === "bool-literal" && right.kind === left.kind && "|&^".includes(op);
  return isLogical ? boolLiteral(value === 1n) : intLiteral(value);
}

function isString(type: Type): boolean {
  return type.kind === "str-literal" || type.kind === "literal-string";
}

function concatenate(left: Type, right: Type): Type | undefined {
  if (left.kind === "bytes-literal" && right.kind === "bytes-literal") {
    const value = left.value + right.value;
    return value.length <= MAX_STRING_LENGTH ? bytesLiteral(value) : undefined;
  }
  if (!isString(left) || !isString(right)) return undefined;
  if (left.kind !== "str-literal" || right.kind !== "str-literal") return INFERRED_LITERAL_STRING;
  const value = left.value + right.value;
  return value.length <= MAX_STRING_LENGTH ? strLiteral(value) : INFERRED_LITERAL_STRING;
}

function repeat(text: Type, count: Type): Type | undefined {
  if (!isString(text) || count.kind !== "int-literal") return undefined;
  if (count.value < 1) return strLiteral("");
  const times = Number(count.value);
  if (text.kind !== "str-literal" || text.value.length * times > MAX_STRING_LENGTH)
    return INFERRED_LITERAL_STRING;
  return strLiteral(text.value && text.value.repeat(times));
}

export function foldBinary(left: Type, op: BinaryOperator, right: Type): Type | undefined {
  let result = foldNumbers(left, op, right);
  if (op === "+") result ??= concatenate(left, right);
  if (op === "*") result ??= repeat(left, right) ?? repeat(right, left);
  return result;
}

export function foldUnary(op: UnaryOperator, operand: Type): Type | undefined {
  const value = integerOf(operand);
  if (value === undefined) return undefined;
  return intLiteral(op === "-" ? -value : op === "~" ? ~value : value);
}
