/** Calls of methods with a literal key. These skip the overloads, which grow with the schema. */
import { argument, callType } from "../../calls/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { noneType } from "../../types/known-classes.js";
import type { Type, TypedDictItem, TypedDictType } from "../../types/model.js";
import { synthesizedTypedDict } from "../../types/structural.js";
import { union } from "../../types/union.js";
import { unpackedArguments } from "../call-arguments.js";
import { itemFor, patchSchemaOf } from "./items.js";
import { updateSignatureFor } from "./methods.js";
import { checkItemValue, type KeyUse, reportUnknownKey } from "./reports.js";
import { schemaAsDeclared, typedDictSchemaOf } from "./schema.js";
import { spreadSchemaOf } from "./spread.js";

export function inferTypedDictMethodCall(cx: InferenceContext, call: ast.Call): Type | undefined {
  const { func } = call;
  if (func.kind !== "Attribute") return undefined;
  const name = func.attr.text;
  if (name !== "get" && name !== "pop" && name !== "setdefault" && name !== "update")
    return undefined;
  const typedDict = resolveAlias(cx.typeOf(func.value));
  if (typedDict.kind !== "typed-dict" || unpackedArguments(call.arguments)) return undefined;
  if (name === "update") return inferUpdate(cx, call, typedDict);

  const { args, keywords } = call.arguments;
  if (keywords.length > 0 || args.length > 2 || args.length < (name === "setdefault" ? 2 : 1))
    return undefined;
  const [keyNode, fallback] = args;
  const key = cx.attempt(keyNode, undefined);
  if (key.type.kind !== "str-literal") return undefined;
  const use: KeyUse = { typedDict, owner: func.value, key: key.type.value, keyNode };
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

/** An open TypedDict is accepted on the keys that it declares, although it may hide others. */
function inferUpdate(cx: InferenceContext, call: ast.Call, typedDict: TypedDictType): Type {
  const { args, keywords } = call.arguments;
  const schema = schemaAsDeclared(typedDict);
  let patch = patchSchemaOf(schema);
  const given = args.map((node) => {
    const type = cx.infer(node, synthesizedTypedDict(patch));
    const source = spreadSchemaOf(type);
    if (source && !source.extraItems) {
      patch = {
        ...patch,
        items: new Map([...patch.items].filter(([key]) => source.items.has(key))),
      };
    }
    return argument(type, { node });
  });
  for (const node of keywords) {
    const name = node.name!.text;
    given.push(
      argument(cx.infer(node.value, itemFor(schema, name)?.type), { kind: "keyword", name, node }),
    );
  }
  callType(callableType([updateSignatureFor(schema, synthesizedTypedDict(patch))]), given).report(
    cx,
    call,
  );
  return noneType();
}
