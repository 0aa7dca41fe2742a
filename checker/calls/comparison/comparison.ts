import { constraintSetOperation } from "../../relations/index.js";
import type { CompareOperator } from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { negateTruthiness, NEVER, UNKNOWN } from "../../types/atoms.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, objectType } from "../../types/known-classes.js";
import { boolLiteral, boolOfTruthiness } from "../../types/literals.js";
import type { IntersectionType, Truthiness, Type } from "../../types/model.js";
import { affordableOperands } from "../operations/operand-pairs.js";
import { semantics } from "../../types/semantics.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import { areEqual } from "./equality.js";
import { areIdentical, isSameConstrainedTypeVar } from "./identity.js";
import { testMembership } from "./membership.js";
import { compareLiterals, compareLiteralUnions, RICH_METHODS } from "./operators.js";
import { callRichComparison } from "./rich.js";
import { builtinShapeOf, compareTuples } from "./tuples.js";

/** The innermost pair of operands that do not support the operator. */
export interface ComparisonFailure {
  readonly op: CompareOperator;
  readonly left: Type;
  readonly right: Type;
}

/** Tuples may hold themselves through an alias; deeper than this, the result is just `bool`. */
const MAX_DEPTH = 12;

/** One evaluation of `left op right`. */
export class Comparison {
  /** Set when `compare` gives undefined. */
  failure: ComparisonFailure | undefined = undefined;
  private depth = 0;

  constructor(
    readonly strict: boolean,
    /** The implicit `bool()` of a result, which the caller may want to check. */
    readonly toBool: (type: Type) => Truthiness,
  ) {}

  compare(givenLeft: Type, op: CompareOperator, givenRight: Type): Type | undefined {
    const known = compareLiterals(givenLeft, op, givenRight);
    if (known !== undefined) return boolLiteral(known);
    const left = resolveAlias(givenLeft);
    const right = resolveAlias(givenRight);
    if (op === "is") return boolOfTruthiness(areIdentical(left, right));
    if (op === "is not") return boolOfTruthiness(negateTruthiness(areIdentical(left, right)));
    if (left === NEVER || right === NEVER)
      return op === "in" || op === "not in" ? boolOfTruthiness("ambiguous") : NEVER;
    if (this.depth > MAX_DEPTH) return boolOfTruthiness("ambiguous");
    this.depth++;
    const result = this.compareValues(left, op, right);
    this.depth--;
    return result;
  }

  private compareValues(
    left: Type,
    op: Exclude<CompareOperator, "is" | "is not">,
    right: Type,
  ): Type | undefined {
    const isMembership = op === "in" || op === "not in";
    if (!isMembership) {
      const leftShape = builtinShapeOf(left, op);
      const rightShape = leftShape && builtinShapeOf(right, op);
      if (leftShape && rightShape) return compareTuples(this, leftShape, op, rightShape);
    }
    if (op === "==" || op === "!=") {
      const ofConstraintSets = constraintSetOperation(RICH_METHODS[op], left, right);
      if (ofConstraintSets) return ofConstraintSets;
      const equal = areEqual(left, right, { op, strict: this.strict });
      if (equal !== "ambiguous") return boolLiteral((equal === "true") === (op === "=="));
    }
    if (left.kind === "union" || right.kind === "union") {
      const ofLiterals = compareLiteralUnions(membersOf(left), op, membersOf(right));
      if (ofLiterals) return boolOfTruthiness(ofLiterals);
      const operands = affordableOperands(left, right);
      if (!operands)
        return isMembership || op === "==" || op === "!=" ? boolOfTruthiness("ambiguous") : UNKNOWN;
      if (operands[0] !== left || operands[1] !== right)
        return this.compare(operands[0], op, operands[1]);
    }
    if (left.kind === "union")
      return eachOf(left.members, (member) => this.compare(member, op, right));
    if (right.kind === "union")
      return eachOf(right.members, (member) => this.compare(left, op, member));
    if (isSameConstrainedTypeVar(left, right))
      return eachOf(boundsOf(left).constraints!, (each) => this.compare(each, op, each));

    const result =
      this.compareParts(left, op, right) ??
      (isMembership
        ? testMembership(this, left, op === "in", right)
        : callRichComparison(left, op, right));
    if (result) return result;
    const leftBase = baseOf(left);
    if (leftBase) return this.compare(leftBase, op, right);
    const rightBase = baseOf(right);
    if (rightBase) return this.compare(left, op, rightBase);
    this.failure = { op, left, right };
    return undefined;
  }

  /** Undefined if neither operand is an intersection, or none of its parts supports the operator. */
  private compareParts(left: Type, op: CompareOperator, right: Type): Type | undefined {
    // What is excluded from the needle can decide a membership test, so it stays whole.
    if (left.kind === "intersection" && op !== "in" && op !== "not in")
      return someOf(left, (part) => this.compare(part, op, right));
    if (right.kind === "intersection") return someOf(right, (part) => this.compare(left, op, part));
    return undefined;
  }
}

/** What to compare in place of a type variable or `NewType`, whose base may be a union. */
function baseOf(type: Type): Type | undefined {
  if (type.kind === "newtype") return semantics.newTypeBase(type);
  if (type.kind !== "typevar") return undefined;
  const { upper, constraints } = boundsOf(type);
  return (upper ?? constraints) && upperBoundOf(type);
}

function eachOf(
  types: readonly Type[],
  compare: (type: Type) => Type | undefined,
): Type | undefined {
  const results: Type[] = [];
  for (const type of types) {
    const result = compare(type);
    if (!result) return undefined;
    results.push(result);
  }
  return union(results);
}

function someOf(
  { positive }: IntersectionType,
  compare: (type: Type) => Type | undefined,
): Type | undefined {
  const results: Type[] = [];
  for (const part of positive.length > 0 ? positive : [objectType()]) {
    const result = compare(part);
    if (result?.kind === "bool-literal") return result;
    if (result) results.push(result);
  }
  // What a gradual part returns is taken to be some kind of `bool`.
  if (results.some(({ kind }) => kind === "dynamic")) {
    const asBool = intersection([knownInstance("bool"), ...results]);
    if (asBool !== NEVER) return asBool;
  }
  return results.length > 1 ? intersection(results) : results[0];
}
