/** Takes a condition apart, down to the tests that narrow. */
import { semanticIndex } from "../../binding/index.js";
import { truthinessOf } from "../../calls/operations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ALWAYS_FALSY, ALWAYS_TRUTHY, NEVER } from "../../types/atoms.js";
import type { Type } from "../../types/model.js";
import { union } from "../../types/union.js";
import { narrowByCall, narrowByTypeGuard } from "./calls.js";
import { narrowByComparison } from "./comparisons.js";
import { eitherOutcome, exclude } from "./sets.js";
import { knownCalleeOf, Site, soleArgumentOf } from "./site.js";
import { filterByTag, tagOf } from "./tags.js";

export function narrowByCondition(
  site: Site,
  test: ast.Expr,
  isPositive: boolean,
  type: Type,
): Type {
  if (type === NEVER) return type;
  switch (test.kind) {
    case "Name":
      return narrowByName(site, test, isPositive, type);
    case "Attribute":
    case "Subscript":
      return narrowByTruthiness(site, test, isPositive, type);
    case "Named":
      return site.isPlace(test)
        ? exclude(type, isPositive ? ALWAYS_FALSY : ALWAYS_TRUTHY)
        : narrowByCondition(site, test.value, isPositive, type);
    case "UnaryOp":
      return test.op === "not" ? narrowByCondition(site, test.operand, !isPositive, type) : type;
    case "BoolOp":
      return (test.op === "and") === isPositive
        ? test.values.reduce((now, value) => narrowByCondition(site, value, isPositive, now), type)
        : narrowByAny(site, test.values, isPositive, type);
    case "IfExp":
      return narrowByChoice(site, test, isPositive, type);
    case "Compare":
      return narrowByComparison(site, test, isPositive, type);
    case "Await":
      return narrowByTypeGuard(site, test, isPositive, type);
    case "Call": {
      const sole = soleArgumentOf(test);
      return sole && knownCalleeOf(site, test) === "builtins.bool"
        ? narrowByCondition(site, sole, isPositive, type)
        : narrowByCall(site, test, isPositive, type);
    }
    default:
      return type;
  }
}

/** After `ok = x is not None`, a test of `ok` is also one of `x`. */
function narrowByName(site: Site, name: ast.Name, isPositive: boolean, type: Type): Type {
  const narrowed = narrowByTruthiness(site, name, isPositive, type);
  const saved = semanticIndex(site.scope.file).savedConditions.get(name);
  if (!saved) return narrowed;
  return narrowByCondition(new Site(saved, site.place), saved.node, isPositive, narrowed);
}

function narrowByTruthiness(site: Site, test: ast.Expr, isPositive: boolean, type: Type): Type {
  if (site.isPlace(test)) return exclude(type, isPositive ? ALWAYS_FALSY : ALWAYS_TRUTHY);
  const tag = tagOf(site, test);
  if (!tag || tag.kind === "index") return type;
  const impossible = isPositive ? "false" : "true";
  return filterByTag(type, tag, (value) => truthinessOf(value) !== impossible);
}

function canBe(site: Site, test: ast.Expr, isPositive: boolean): boolean {
  return truthinessOf(site.typeOf(test)) !== (isPositive ? "false" : "true");
}

/** One of the tests had this outcome. */
function narrowByAny(
  site: Site,
  tests: readonly ast.Expr[],
  isPositive: boolean,
  type: Type,
): Type {
  const replaced: Type[] = [];
  const narrowed: Type[] = [];
  for (const test of tests) {
    if (!canBe(site, test, isPositive)) continue;
    const before = site.replacements;
    const result = narrowByCondition(site, test, isPositive, type);
    (site.replacements === before ? narrowed : replaced).push(result);
  }
  return eitherOutcome(type, [...replaced, ...(narrowed.includes(type) ? [type] : narrowed)]);
}

function narrowByChoice(site: Site, choice: ast.IfExp, isPositive: boolean, type: Type): Type {
  const results: Type[] = [];
  for (const isTaken of [true, false]) {
    const branch = isTaken ? choice.body : choice.orelse;
    if (!canBe(site, choice.test, isTaken) || !canBe(site, branch, isPositive)) continue;
    const entering = narrowByCondition(site, choice.test, isTaken, type);
    results.push(narrowByCondition(site, branch, isPositive, entering));
  }
  return results.includes(type) ? type : union(results);
}
