/** Calls of methods with a literal key. These skip the overloads, which grow with the schema. */
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import type { Type, TypedDictItem } from "../../types/model.js";
import { union } from "../../types/union.js";
import { unpackedArguments } from "../call-arguments.js";
import { itemFor } from "./items.js";
import { checkItemValue, type KeyUse, reportUnknownKey } from "./reports.js";
import { typedDictSchemaOf } from "./schema.js";

export function inferTypedDictMethodCall(cx: InferenceContext, call: ast.Call): Type | undefined {
  const { func } = call;
  if (func.kind !== "Attribute") return undefined;
  const name = func.attr.text;
  if (name !== "get" && name !== "pop" && name !== "setdefault") return undefined;
  const typedDict = resolveAlias(cx.typeOf(func.value));
  if (typedDict.kind !== "typed-dict" || unpackedArguments(call.arguments)) return undefined;

  const { args, keywords } = call.arguments;
  if (keywords.length > 0 || args.length > 2 || args.length < (name === "setdefault" ? 2 : 1))
    return undefined;
  const [keyNode, fallback] = args;
  const key = cx.attempt(keyNode, undefined);
  if (key.type.kind !== "str-literal") return undefined;
  const use: KeyUse = { typedDict, owner: args[0], key: key.type.value, keyNode };
  const schema = typedDictSchemaOf(typedDict);
  const item = itemFor(schema, use.key);
  // The overloads give the result for an unknown key, and the error for a declared one.
  if (!item && name === "get") return undefined;
  if (item && schema.items.has(use.key) && isLeftToOverloads(cx, name, item, fallback))
    return undefined;
  key.commitTo(cx);
  if (!item || (name !== "get" && item.readOnly) || (name === "pop" && item.required)) {
    if (fallback) cx.infer(fallback);
    if (item) reportRefusal(cx, use, name, item);
    else reportUnknownKey(cx, use);
    return UNKNOWN;
  }
  if (name === "setdefault") {
    const type = cx.infer(fallback, item.type);
    checkItemValue(cx, use, item, { type, node: fallback }, "argument");
    return item.type;
  }
  if (!fallback)
    return name === "pop" || item.required ? item.type : union([item.type, noneType()]);
  const guided = cx.attempt(fallback, item.type);
  if (guided.diagnostics.length === 0 && isAssignableTo(guided.type, item.type)) {
    guided.commitTo(cx);
    return item.type;
  }
  const fallbackType = cx.infer(fallback);
  return item.required ? item.type : union([item.type, fallbackType]);
}

function isLeftToOverloads(
  cx: InferenceContext,
  method: string,
  item: TypedDictItem,
  fallback: ast.Expr,
): boolean {
  if (method !== "setdefault") return method === "pop" && item.readOnly && !item.required;
  return item.readOnly || !isAssignableTo(cx.attempt(fallback, item.type).type, item.type);
}

function reportRefusal(
  cx: InferenceContext,
  { typedDict, key, keyNode }: KeyUse,
  method: string,
  item: TypedDictItem,
): void {
  const what = item.required ? `required field '${key}'` : `read-only extra item "${key}"`;
  const action = method === "pop" ? `pop ${what} from` : `set default for ${what} on`;
  cx.report("invalid-argument-type", keyNode, `Cannot ${action} TypedDict \`${show(typedDict)}\``);
}
