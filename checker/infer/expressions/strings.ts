import { MAX_STRING_LENGTH } from "../../calls/operations/index.js";
import { isSubtypeOf } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { knownInstance } from "../../types/known-classes.js";
import { INFERRED_LITERAL_STRING, LITERAL_STRING, strLiteral } from "../../types/literals.js";
import type { Type } from "../../types/model.js";
import type { Inference } from "../context.js";

function stringType(value: string): Type {
  return value.length <= MAX_STRING_LENGTH ? strLiteral(value) : INFERRED_LITERAL_STRING;
}

/** Surrogates that a JavaScript string would join each become U+FFFD, as ty prints them. */
export function inferStringLiteral({ value, codePoints }: ast.StringLiteral): Type {
  const characters = codePoints?.map((code) =>
    code >= 0xd800 && code <= 0xdfff ? "\ufffd" : String.fromCodePoint(code),
  );
  return stringType(characters?.join("") ?? value);
}

/** What `str()` gives for a literal. */
function textOf(type: Type): string | undefined {
  switch (type.kind) {
    case "str-literal":
    case "int-literal":
      return String(type.value);
    case "bool-literal":
      return type.value ? "True" : "False";
    case "enum-literal":
      return `${type.cls.name}.${type.value}`;
    default:
      return undefined;
  }
}

function isLiteralText(type: Type): boolean {
  if (textOf(type) !== undefined) return true;
  return type.kind !== "instance" && type !== NEVER && isSubtypeOf(type, LITERAL_STRING);
}

function inferInterpolation(cx: Inference, { value, formatSpec }: ast.Interpolation): Type {
  const type = cx.infer(value);
  for (const part of formatSpec ?? []) if (typeof part !== "string") inferInterpolation(cx, part);
  return resolveAlias(type);
}

export function inferFString(cx: Inference, expr: ast.FString): Type {
  let text: string | undefined = "";
  let isLiteral = true;
  for (const element of expr.elements) {
    let part: string | undefined;
    if (typeof element === "string") part = element;
    else {
      const type = inferInterpolation(cx, element);
      const isPlain = !element.conversion && !element.formatSpec && element.debugText === undefined;
      isLiteral &&= isPlain && isLiteralText(type);
      part = textOf(type);
    }
    text = text === undefined || part === undefined ? undefined : text + part;
  }
  if (!isLiteral) return knownInstance("str");
  return text === undefined ? INFERRED_LITERAL_STRING : stringType(text);
}

export function inferTString(cx: Inference, expr: ast.TString): Type {
  for (const element of expr.elements)
    if (typeof element !== "string") inferInterpolation(cx, element);
  return knownInstance("Template");
}
