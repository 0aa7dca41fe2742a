import { binaryOperation } from "../../calls/operations/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";

import type { InferenceContext } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import { isLiteral } from "../../types/literals.js";
import type { Type, TypedDictType } from "../../types/model.js";
import { promote } from "../../types/promote.js";
import { synthesizedTypedDict } from "../../types/structural.js";
import { membersOf, union } from "../../types/union.js";
import { upcalls } from "../upcalls.js";
import { soleTypedDictIn, typedDictsIn } from "./alternatives.js";
import { Construction } from "./construction.js";
import { explicitExtraItems, partialOf, patchSchemaOf } from "./items.js";
import { typedDictSchemaOf } from "./schema.js";

function construct(cx: InferenceContext, display: ast.Dict, typedDict: TypedDictType): boolean {
  const construction = new Construction(cx, typedDict, display);
  construction.addDisplay(display);
  return construction.finish();
}

/**
 * The display as a `dict`, without reporting again what checking its keys has reported. If it has
 * only declared keys, they stay literal.
 */
function plainTypeOf(cx: InferenceContext, display: ast.Dict, typedDict: TypedDictType): Type {
  const schema = typedDictSchemaOf(typedDict);
  const keys = display.items.flatMap(({ key }) => {
    const type = key && cx.attempt(key, undefined).type;
    return type?.kind === "str-literal" && schema.items.has(type.value) ? [type] : [];
  });
  if (keys.length === 0 || keys.length < display.items.length || explicitExtraItems(schema))
    return cx.attempt(display, undefined).type;
  const literals = union(
    [...schema.items.values()].flatMap(({ type }) => membersOf(type).filter(isLiteral)),
  );
  const values = display.items.map(({ value }) => {
    const { type } = cx.attempt(value, undefined);
    return isLiteral(type) && isAssignableTo(type, literals) ? type : promote(type);
  });
  return knownInstance("dict", [union(keys), union(values)]);
}

/**
 * A dict display where a TypedDict is expected. Undefined if it should be inferred as a `dict`.
 * Faults are reported by key only when one TypedDict is all that the display could be meant as.
 */
export function inferTypedDictDisplay(
  cx: InferenceContext,
  display: ast.Dict,
  expected: Type,
): Type | undefined {
  const candidates = typedDictsIn(expected);
  if (candidates.length === 0) return undefined;
  const sole = soleTypedDictIn(expected);
  if (sole) return construct(cx, display, sole) ? sole : plainTypeOf(cx, display, sole);
  const fitting: TypedDictType[] = [];
  let first: InferenceContext | undefined;
  for (const candidate of candidates) {
    if (!hasOnlyKnownKeys(display, candidate)) continue;
    const trial = cx.speculate();
    if (!construct(trial, display, candidate)) continue;
    fitting.push(candidate);
    first ??= trial;
  }
  first?.commit();
  return first && union(fitting);
}

/** Rules out most members of a large union before any value is inferred. */
function hasOnlyKnownKeys(display: ast.Dict, typedDict: TypedDictType): boolean {
  const { items, extraItems } = typedDictSchemaOf(typedDict);
  return display.items.every(
    ({ key }) => key?.kind !== "StringLiteral" || extraItems || items.has(key.value),
  );
}

function fitsSilently(cx: InferenceContext, display: ast.Expr, typedDict: TypedDictType): boolean {
  const attempt = cx.attempt(display, typedDict);
  if (attempt.type !== typedDict) return false;
  attempt.commitTo(cx);
  return true;
}

/** `td | {...}`, `{...} | td` and `td |= {...}`, where the display holds some of the items. */
export function inferTypedDictMerge(
  cx: InferenceContext,
  node: ast.BinOp | ast.AugAssign,
  expected: Type | undefined,
): Type | undefined {
  const isInPlace = node.kind === "AugAssign";
  const [left, right] = isInPlace ? [node.target, node.value] : [node.left, node.right];
  if (node.op !== "|" || (right.kind !== "Dict" && (isInPlace || left.kind !== "Dict")))
    return undefined;
  const [other, display] = right.kind === "Dict" ? [left, right] : [right, left];
  const attempt = cx.attempt(other, other.kind === "Dict" ? expected : undefined);
  const typedDict = resolveAlias(attempt.type);
  if (typedDict.kind !== "typed-dict") return undefined;
  attempt.commitTo(cx);
  const schema = typedDictSchemaOf(typedDict);
  const accepted = isInPlace ? synthesizedTypedDict(patchSchemaOf(schema)) : partialOf(schema);
  if (fitsSilently(cx, display, accepted)) return typedDict;

  const plain = cx.infer(display);
  const operands = display === right ? [typedDict, plain] : [plain, typedDict];
  const result = isInPlace ? undefined : binaryOperation(operands[0], "|", operands[1]);
  if (result) return result;
  upcalls.reportUnsupportedOperation(cx, node, operands[0], operands[1]);
  return isInPlace ? typedDict : UNKNOWN;
}
