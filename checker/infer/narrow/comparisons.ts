/** Finds the place among the operands of a comparison, and picks the rule for its operator. */
import { areIdentical, integerValueOf, REFLECTED } from "../../calls/comparison/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import type { Type } from "../../types/model.js";
import { narrowByExactClass } from "./class-info.js";
import { containerTypeOf, dropContained, keepContained } from "./containment.js";
import { dropEqual, keepEqual } from "./equality.js";
import { narrowByIdentity } from "./identity.js";
import { narrowByLength } from "./length.js";
import { soleMemberAsClass } from "./sets.js";
import { knownCalleeOf, type Site, soleArgumentOf, withoutWalrus } from "./site.js";
import { filterByEqualTag, filterByTag, tagOf } from "./tags.js";
import { narrowByKey } from "./typed-dict-keys.js";

export function narrowByComparison(
  site: Site,
  { left, ops, comparators }: ast.Compare,
  isPositive: boolean,
  type: Type,
): Type {
  // Any one link of a chain may be the one that failed.
  if (!isPositive && ops.length > 1) return type;
  let narrowed = type;
  for (const [at, op] of ops.entries()) {
    const first = at === 0 ? left : comparators[at - 1];
    const second = comparators[at];
    if (op === "in" || op === "not in") {
      narrowed = narrowByMembership(site, first, second, (op === "in") === isPositive, narrowed);
    } else {
      const reflected = op === "is" || op === "is not" ? op : REFLECTED[op];
      narrowed = narrowOperand(site, first, op, second, isPositive, narrowed);
      narrowed = narrowOperand(site, second, reflected, first, isPositive, narrowed);
    }
  }
  return narrowed;
}

function narrowByMembership(
  site: Site,
  needle: ast.Expr,
  container: ast.Expr,
  isContained: boolean,
  type: Type,
): Type {
  if (site.isPlace(container)) {
    const key = resolveAlias(site.typeOf(needle));
    return key.kind === "str-literal" ? narrowByKey(type, key, isContained) : type;
  }
  if (!site.isPlace(needle)) return type;
  return (isContained ? keepContained : dropContained)(
    type,
    containerTypeOf(site, container),
    site.analysis.strictEqualitySemantics,
  );
}

/** What `operand op other` says about the place, which `operand` may be or mention. */
function narrowOperand(
  site: Site,
  operand: ast.Expr,
  op: Exclude<ast.CompareOperator, "in" | "not in">,
  other: ast.Expr,
  isPositive: boolean,
  type: Type,
): Type {
  if (op === "is" || op === "is not")
    return narrowIdentityOperand(site, operand, other, (op === "is") === isPositive, type);
  if (op !== "==" && op !== "!=") return type;
  const isEqual = (op === "==") === isPositive;
  if (isCallOnPlace(site, operand, "builtins.len")) {
    const length = integerValueOf(resolveAlias(site.typeOf(other)));
    return typeof length === "number" ? narrowByLength(type, length, isEqual) : type;
  }
  const narrow = (value: Type): Type =>
    (isEqual ? keepEqual : dropEqual)(value, site.typeOf(other), {
      op,
      strict: site.analysis.strictEqualitySemantics,
    });
  if (site.isPlace(operand)) return soleMemberAsClass(narrow(type));
  const tag = tagOf(site, operand);
  return tag ? filterByEqualTag(type, tag, site.typeOf(other), isEqual, narrow) : type;
}

function narrowIdentityOperand(
  site: Site,
  operand: ast.Expr,
  other: ast.Expr,
  isSame: boolean,
  type: Type,
): Type {
  if (site.isPlace(operand)) return narrowByIdentity(type, site.typeOf(other), isSame);
  const tag = tagOf(site, operand);
  const readsClass = tag?.kind === "attribute" && tag.name === "__class__";
  if (readsClass || isCallOnPlace(site, operand, "builtins.type"))
    return narrowByExactClass(type, site.typeOf(other), isSame);
  if (!tag || tag.kind === "key") return type;
  const impossible = isSame ? "false" : "true";
  return filterByTag(type, tag, (value) => areIdentical(value, site.typeOf(other)) !== impossible);
}

function isCallOnPlace(site: Site, given: ast.Expr, callee: string): boolean {
  const expr = withoutWalrus(given);
  if (expr.kind !== "Call") return false;
  const sole = soleArgumentOf(expr);
  return sole !== undefined && site.isPlace(sole) && knownCalleeOf(site, expr) === callee;
}
