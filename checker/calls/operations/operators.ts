import { classMemberOf, isSubclassOf } from "../../members/index.js";
import { constraintSetOperation, isEquivalentTo, isSubtypeOf } from "../../relations/index.js";
import type { BinaryOperator, UnaryOperator } from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { ANY, DIVERGENT, NEVER, UNKNOWN } from "../../types/atoms.js";
import { classOfInstance, isClassType, originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { isLiteral } from "../../types/literals.js";
import { Policy } from "../../types/lookup.js";
import { fallbackInstanceOf, instanceTypeOf, metaTypeOf } from "../../types/meta.js";
import type { ClassType, Type, TypeVarType } from "../../types/model.js";
import { affordableOperands } from "./operand-pairs.js";
import { semantics } from "../../types/semantics.js";
import { upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { argument, callDunder, type CallResult } from "../index.js";
import { foldBinary, foldUnary, integerOf } from "./constant-folding.js";
import {
  callWith,
  constraintsOf,
  joinOverConstraints,
  noteMembersLacking,
  type Report,
} from "./dunders.js";

const METHOD_STEMS: Record<BinaryOperator, string> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "@": "matmul",
  "/": "truediv",
  "//": "floordiv",
  "%": "mod",
  "**": "pow",
  "<<": "lshift",
  ">>": "rshift",
  "|": "or",
  "^": "xor",
  "&": "and",
};

const UNARY_METHODS = { "+": "__pos__", "-": "__neg__", "~": "__invert__" } as const;

/** `__add__`, or with the prefix `r` or `i` the reflected or in-place method. */
export function dunderOfOperator(op: BinaryOperator, prefix: "" | "r" | "i" = ""): string {
  return `__${prefix}${METHOD_STEMS[op]}__`;
}

/** Hears of what deserves a diagnostic although the operation is supported. */
export interface OperationObserver {
  onZeroDivision(dividend: Type): void;
  onCall(call: CallResult): void;
}

function mapAll(types: readonly Type[], map: (type: Type) => Type | undefined): Type[] | undefined {
  const results: Type[] = [];
  for (const type of types) {
    const result = map(type);
    if (!result) return undefined;
    results.push(result);
  }
  return results;
}

function isPlainNumber(type: Type): boolean {
  const known = knownClassOfInstance(type);
  return integerOf(type) !== undefined || known === "int" || known === "float" || known === "bool";
}

/** The type of `left op right`, or undefined if some pair of union members does not support it. */
export function binaryOperation(
  givenLeft: Type,
  op: BinaryOperator,
  givenRight: Type,
  observer?: OperationObserver,
): Type | undefined {
  const left = resolveAlias(givenLeft);
  const right = resolveAlias(givenRight);
  if (left.kind === "union" || right.kind === "union") {
    const operands = affordableOperands(left, right);
    if (!operands) return UNKNOWN;
    const [lefts, rights] = operands.map((operand) =>
      operand === NEVER ? [NEVER] : membersOf(operand),
    );
    const results =
      lefts.length > 1
        ? mapAll(lefts, (member) => binaryOperation(member, op, operands[1], observer))
        : mapAll(rights, (member) => binaryOperation(operands[0], op, member, observer));
    return results && union(results);
  }
  if ((op === "/" || op === "//" || op === "%") && integerOf(right) === 0n && isPlainNumber(left))
    observer?.onZeroDivision(left);
  if (left.kind === "dynamic" || right.kind === "dynamic")
    return [DIVERGENT, ANY].find((each) => each === left || each === right) ?? UNKNOWN;
  if (left === NEVER || right === NEVER) return NEVER;
  return (
    foldBinary(left, op, right) ??
    constraintSetOperation(dunderOfOperator(op), left, right) ??
    operateOnSingleTypes(left, op, right, observer)
  );
}

function overConstraints(
  variable: Type,
  operate: (constraint: Type) => Type | undefined,
): Type | undefined {
  const results = mapAll(constraintsOf(variable)!, operate);
  return results && joinOverConstraints(variable as TypeVarType, results);
}

function operateOnSingleTypes(
  left: Type,
  op: BinaryOperator,
  right: Type,
  observer?: OperationObserver,
): Type | undefined {
  if (constraintsOf(left) && (left === right || right.kind !== "typevar"))
    return overConstraints(left, (each) =>
      binaryOperation(each, op, left === right ? each : right),
    );
  if (constraintsOf(right) && left.kind !== "typevar")
    return overConstraints(right, (each) => binaryOperation(left, op, each));
  // Merging gives the more general of two TypedDicts, whichever side it is on.
  if (
    op === "|" &&
    left.kind === "typed-dict" &&
    right.kind === "typed-dict" &&
    !semantics.isAssignableTo(right, left) &&
    semantics.isAssignableTo(left, right)
  )
    return right;
  const result = callOperatorMethods(left, op, right, observer);
  if (result) return result;
  // Each member of a bound such as `float` may support the operation in its own way.
  const leftUnion = unionBehind(left);
  if (leftUnion) return binaryOperation(leftUnion, op, right);
  const rightUnion = unionBehind(right);
  return rightUnion && binaryOperation(left, op, rightUnion);
}

function unionBehind(type: Type): Type | undefined {
  if (type.kind !== "newtype" && type.kind !== "typevar") return undefined;
  const base = resolveAlias(
    type.kind === "newtype" ? semantics.newTypeBase(type) : upperBoundOf(type),
  );
  return base.kind === "union" ? base : unionBehind(base);
}

function runtimeClassOf(type: Type): ClassType | undefined {
  if (type.kind === "typevar") return runtimeClassOf(resolveAlias(upperBoundOf(type)));
  const isClassObject = isClassType(type) || type.kind === "subclass-of";
  const instance = isClassObject ? instanceTypeOf(metaTypeOf(type)) : fallbackInstanceOf(type);
  return instance && instance !== type ? runtimeClassOf(instance) : classOfInstance(type);
}

/** Python tries the reflected method first if the right operand's class is a subclass that overrides it. */
function reflectedGoesFirst(left: Type, reflected: string, right: Type): "yes" | "no" | "maybe" {
  const leftClass = runtimeClassOf(left);
  const rightClass = runtimeClassOf(right);
  if (!leftClass || !rightClass || originOf(leftClass) === originOf(rightClass)) return "no";
  if (!isSubclassOf(rightClass, originOf(leftClass))) return "no";
  const own = classMemberOf(rightClass, reflected).type;
  const inherited = classMemberOf(leftClass, reflected).type;
  const isSameMethod =
    own === inherited ||
    (own?.kind === "function" &&
      inherited?.kind === "function" &&
      own.definition === inherited.definition);
  if (!own || isSameMethod) return "no";
  return isLiteral(left) || isClassType(left) ? "yes" : "maybe";
}

function tryMethod(
  receiver: Type,
  name: string,
  operand: Type,
  observer?: OperationObserver,
): Type | undefined {
  // The stub of `type.__or__` takes anything, but a class only joins with another type, which the caller has ruled out.
  const policy =
    isClassType(receiver) && (name === "__or__" || name === "__ror__") ? Policy.NoTypeFallback : 0;
  const result = callDunder(receiver, name, [argument(operand)], policy);
  if (result.status !== "ok") return undefined;
  if (result.call) observer?.onCall(result.call);
  return result.returnType;
}

function callOperatorMethods(
  left: Type,
  op: BinaryOperator,
  right: Type,
  observer?: OperationObserver,
): Type | undefined {
  const reflected = dunderOfOperator(op, "r");
  const precedence = left === right ? "no" : reflectedGoesFirst(left, reflected, right);
  const early = precedence === "no" ? undefined : tryMethod(right, reflected, left, observer);
  if (early && precedence === "yes") return early;
  const direct = tryMethod(left, dunderOfOperator(op), right, observer);
  // A union keeps different TypedDicts apart, even where one is a subtype of the other.
  if (early?.kind === "typed-dict" && direct && isSubtypeOf(early, direct)) return direct;
  if (early) return direct ? union([early, direct]) : early;
  if (direct || precedence !== "no" || isEquivalentTo(left, right)) return direct;
  return tryMethod(right, reflected, left, observer);
}

/** The type of `-x`, `+x` or `~x`, and how to report that the operand does not support it. */
export function unaryOperation(
  op: Exclude<UnaryOperator, "not">,
  given: Type,
): { type: Type; report: Report | undefined; call?: CallResult | undefined } {
  const operand = resolveAlias(given);
  const folded = foldUnary(op, operand) ?? constraintSetOperation(UNARY_METHODS[op], operand);
  // `~True` has a known value, but its method is deprecated.
  if (folded && operand.kind === "bool-literal")
    return { type: folded, report: undefined, call: callWith(operand, UNARY_METHODS[op]).call };
  if (folded || operand.kind === "dynamic" || operand === NEVER)
    return { type: folded ?? operand, report: undefined };
  const succeed = (each: Type): Type | undefined => {
    const outcome = unaryOperation(op, each);
    return outcome.report ? undefined : outcome.type;
  };
  const distributed = constraintsOf(operand) && overConstraints(operand, succeed);
  if (distributed) return { type: distributed, report: undefined };
  const name = UNARY_METHODS[op];
  const { status, returnType = UNKNOWN, call } = callWith(operand, name);
  if (status === "ok") return { type: returnType, report: undefined, call };
  return {
    type: returnType,
    call,
    report: (cx, range) => {
      const headline = `Unary operator \`${op}\` is not supported for object of type \`${show(operand)}\``;
      const diagnostic = cx.report("unsupported-operator", range, headline);
      if (status === "possibly-missing") noteMembersLacking(diagnostic, operand, name);
    },
  };
}
