import type * as ast from "../syntax/ast.js";
import type { PythonVersion } from "../text/python-version.js";
import { placeKey } from "./place.js";

/** The outcome of a condition that its text alone decides. */
export function constantTruth(test: ast.Expr): boolean | undefined {
  switch (test.kind) {
    case "BooleanLiteral":
      return test.value;
    case "IntLiteral":
      return test.value !== 0;
    case "NoneLiteral":
      return false;
    case "EllipsisLiteral":
      return true;
    case "UnaryOp": {
      const operand = test.op === "not" ? constantTruth(test.operand) : undefined;
      return operand === undefined ? undefined : !operand;
    }
    default:
      return isTypeChecking(test) ? true : undefined;
  }
}

export function isTypeChecking(test: ast.Expr): boolean {
  if (test.kind === "Name") return test.name === "TYPE_CHECKING";
  return test.kind === "Attribute" && test.attr.text === "TYPE_CHECKING" && isDottedName(test);
}

function isDottedName(expr: ast.Expr): boolean {
  return expr.kind === "Name" || (expr.kind === "Attribute" && isDottedName(expr.value));
}

/**
 * Decides the usual tests of `sys.version_info` and `sys.platform` without loading `sys`. The caller
 * has made sure that the name is that module.
 */
export function environmentTruth(
  test: ast.Expr,
  version: PythonVersion,
  platform: string | undefined,
): boolean | undefined {
  if (test.kind === "BoolOp") {
    const outcomes = test.values.map((value) => environmentTruth(value, version, platform));
    const decisive = test.op === "or";
    if (outcomes.includes(decisive)) return decisive;
    return outcomes.includes(undefined) ? undefined : !decisive;
  }
  if (test.kind !== "Compare" || test.ops.length !== 1) return undefined;
  const subject = placeKey(test.left);
  const [op] = test.ops;
  const [right] = test.comparators;
  if (subject === "sys.platform" && platform !== undefined && right.kind === "StringLiteral")
    return op === "==" || op === "!=" ? (platform === right.value) === (op === "==") : undefined;
  if (subject !== "sys.version_info" || right.kind !== "Tuple" || right.elements.length !== 2)
    return undefined;
  const [major, minor] = right.elements;
  if (major.kind !== "IntLiteral" || minor.kind !== "IntLiteral") return undefined;
  if (op !== ">=" && op !== "<") return undefined;
  const isAtLeast = version >= Number(major.value) * 100 + Math.min(Number(minor.value), 100);
  return isAtLeast === (op === ">=");
}

/** Testing the value's truth runs no code of the program. */
export function isSafeToTest(test: ast.Expr): boolean {
  switch (test.kind) {
    case "Named":
      return isSafeToTest(test.value);
    case "UnaryOp":
      return test.op === "not";
    case "BoolOp":
      return test.values.every(isSafeToTest);
    case "IfExp":
      return isSafeToTest(test.body) && isSafeToTest(test.orelse);
    case "Compare":
      return test.ops.every((op) => op === "is" || op === "is not");
    default:
      return test.kind.endsWith("Literal") || test.kind === "List" || test.kind === "Tuple";
  }
}

/** Whether a display or literal has any element, if its text tells. */
export function hasElements(iterable: ast.Expr): boolean | undefined {
  switch (iterable.kind) {
    case "List":
    case "Tuple":
    case "Set":
      if (iterable.elements.length === 0) return false;
      return iterable.elements.some((element) => element.kind !== "Starred") ? true : undefined;
    case "Dict":
      if (iterable.items.length === 0) return false;
      return iterable.items.some((item) => item.key !== undefined) ? true : undefined;
    case "StringLiteral":
    case "BytesLiteral":
      return iterable.value !== "";
    default:
      return undefined;
  }
}
