import { fullRange } from "../../binding/definition.js";
import { spanOf } from "../../diagnostics/diagnostic.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { originOf } from "../../types/classes.js";
import { show } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import type { Type, TypedDictItem, TypedDictType } from "../../types/model.js";
import { classHeaderSpan } from "../../types/spans.js";
import { upperBoundOf } from "../../types/typevars.js";
import { membersOf, union } from "../../types/union.js";
import {
  arbitraryWriteTypeOf,
  canRemoveAnyKey,
  explicitExtraItems,
  isClosed,
  itemFor,
  valueTypeOf,
} from "./items.js";
import { typedDictAttribute } from "./methods.js";
import { checkItemValue, type KeyUse, reportReadOnly, reportUnknownKey } from "./reports.js";
import { typedDictSchemaOf } from "./schema.js";

/** Each type that the key may have. A narrowed literal counts as that literal. */
function possibleKeys(index: Type): Type[] {
  return membersOf(resolveAlias(index)).flatMap((member) => {
    if (member.kind === "typevar") return possibleKeys(upperBoundOf(member));
    if (member.kind !== "intersection") return [member];
    return [
      member.positive.find(({ kind }) => kind === "str-literal" || kind === "dynamic") ?? member,
    ];
  });
}

function isString(key: Type): boolean {
  return isAssignableTo(key, knownInstance("str"));
}

function nonLiteralKeyMessage(typedDict: TypedDictType, key: Type): string {
  return `TypedDict \`${show(typedDict)}\` can only be subscripted with a string literal key, got key of type \`${show(key)}\``;
}

function readKey(typedDict: TypedDictType, key: Type): Type | undefined {
  const schema = typedDictSchemaOf(typedDict);
  if (key.kind === "str-literal") return itemFor(schema, key.value)?.type;
  if (key.kind === "dynamic") return UNKNOWN;
  return explicitExtraItems(schema) && isString(key) ? valueTypeOf(schema) : undefined;
}

/** The type of `typedDict[index]`, if every possible key is valid. */
export function typedDictItemType(typedDict: TypedDictType, index: Type): Type | undefined {
  const types = possibleKeys(index).map((key) => readKey(typedDict, key));
  return types.every((type) => type !== undefined) ? union(types) : undefined;
}

export function typedDictSubscript(
  cx: InferenceContext,
  expr: ast.Subscript,
  typedDict: TypedDictType,
  index: Type,
): Type {
  const read = (key: Type): Type => {
    const type = readKey(typedDict, key);
    if (type) return type;
    if (key.kind === "str-literal") {
      reportUnknownKey(cx, useOf(expr, typedDict, key.value, cx.recorded(expr.value)));
      return UNKNOWN;
    }
    cx.report("invalid-key", expr.slice, nonLiteralKeyMessage(typedDict, key));
    const schema = typedDictSchemaOf(typedDict);
    return isClosed(schema) && isString(key) ? valueTypeOf(schema) : UNKNOWN;
  };
  return union(possibleKeys(index).map(read));
}

function useOf(
  expr: ast.Subscript,
  typedDict: TypedDictType,
  key: string,
  whole: Type | undefined,
): KeyUse {
  const isComposite = whole?.kind === "union" || whole?.kind === "intersection";
  return {
    typedDict,
    whole: isComposite ? whole : undefined,
    owner: expr.value,
    key,
    keyNode: expr.slice,
  };
}

export function inferTypedDictStore(
  cx: InferenceContext,
  target: ast.Subscript,
  typedDict: TypedDictType,
  index: Type,
  inferValue: (expected: Type | undefined) => Type,
  value: ast.Expr | undefined,
  whole: Type,
): Type {
  const schema = typedDictSchemaOf(typedDict);
  const keys = possibleKeys(index);
  const node = value ?? target;
  if (keys.some((key) => key.kind === "dynamic")) return inferValue(undefined);
  if (keys.every((key) => key.kind === "str-literal")) {
    const type = inferValue(keys.length === 1 ? itemFor(schema, keys[0].value)?.type : undefined);
    for (const key of keys) {
      const use = useOf(target, typedDict, key.value, whole);
      const item = itemFor(schema, key.value);
      if (!item) reportUnknownKey(cx, use);
      else if (item.readOnly) reportReadOnly(cx, use, item);
      else checkItemValue(cx, use, item, { type, node }, "assignment");
    }
    return type;
  }
  const expected = isString(index) ? arbitraryWriteTypeOf(schema) : undefined;
  const type = inferValue(expected);
  if (!expected)
    cx.report("invalid-key", target.slice, `${nonLiteralKeyMessage(typedDict, index)}.`);
  else if (!isAssignableTo(type, expected)) {
    cx.report(
      "invalid-assignment",
      node,
      `Cannot assign value of type \`${show(type)}\` to key of type \`${show(index)}\` on TypedDict \`${show(typedDict)}\``,
    ).label(`Expected value assignable to \`${show(expected)}\``);
  }
  return type;
}

export function checkTypedDictDelete(
  cx: Reporter,
  target: ast.Subscript,
  typedDict: TypedDictType,
  index: Type,
): void {
  const schema = typedDictSchemaOf(typedDict);
  const name = show(typedDict);
  for (const key of possibleKeys(index)) {
    if (key.kind === "dynamic") continue;
    const refuse = (message: string): void =>
      void cx.report("invalid-argument-type", target.slice, message);
    if (key.kind !== "str-literal") {
      if (canRemoveAnyKey(schema) && isString(key)) continue;
      const deleter = show(typedDictAttribute(typedDict, "__delitem__").type ?? NEVER);
      cx.report(
        "invalid-argument-type",
        target,
        `Method \`__delitem__\` of type \`${deleter}\` cannot be called with key of type \`${show(index)}\` on object of type \`${name}\``,
      );
      return;
    }
    const item = itemFor(schema, key.value);
    if (!item) refuse(`Cannot delete unknown key "${key.value}" from TypedDict \`${name}\``);
    else if (item.required) reportRequiredDelete(cx, target, typedDict, key.value, item);
    else if (item.readOnly) {
      const what = schema.items.has(key.value) ? "key" : "extra item";
      refuse(`Cannot delete read-only ${what} "${key.value}" from TypedDict \`${name}\``);
    }
  }
}

function reportRequiredDelete(
  cx: Reporter,
  target: ast.Subscript,
  typedDict: TypedDictType,
  key: string,
  { definition }: TypedDictItem,
): void {
  const name = show(typedDict);
  const diagnostic = cx.report(
    "invalid-argument-type",
    target.slice,
    `Cannot delete required key "${key}" from TypedDict \`${name}\``,
  );
  if (definition && typedDict.cls) {
    const span = spanOf(definition.file.source, fullRange(definition));
    diagnostic
      .sub("info", "Field defined here")
      .secondary(span, `\`${key}\` declared as required here`)
      .secondary(span, "Consider making it `NotRequired`")
      .secondary(classHeaderSpan(originOf(typedDict.cls)), `\`${name}\` defined here`);
  }
  diagnostic.info(
    "Only keys marked as `NotRequired` (or in a TypedDict with `total=False`) can be deleted",
  );
}
