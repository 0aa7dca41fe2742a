import { fullRange } from "../../binding/definition.js";
import { type Diagnostic, spanOf } from "../../diagnostics/diagnostic.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { closestMatch } from "../../text/did-you-mean.js";
import type { TextRange } from "../../text/range.js";
import { show } from "../../types/display.js";
import type { InferenceContext, Reporter } from "../../types/inference-context.js";
import type { Type, TypedDictItem, TypedDictType } from "../../types/model.js";
import { soleTypedDictIn } from "./alternatives.js";
import { typedDictSchemaOf } from "./schema.js";

/** A use of one key of a TypedDict. */
export interface KeyUse {
  readonly typedDict: TypedDictType;
  /** How messages name it, where that is not as it prints. */
  readonly shownAs?: string | undefined;
  /** The union or intersection that the TypedDict is part of, if it is. */
  readonly whole?: Type | undefined;
  /** The expression that is, or makes, the TypedDict. */
  readonly owner: TextRange;
  readonly key: string;
  readonly keyNode: ast.Node;
}

function nameOf({ shownAs, typedDict }: KeyUse): string {
  return shownAs ?? show(typedDict);
}

function labelOwner(cx: Reporter, diagnostic: Diagnostic, use: KeyUse): void {
  const { typedDict, whole, owner } = use;
  const within = whole && whole !== typedDict ? ` in ${whole.kind} type \`${show(whole)}\`` : "";
  diagnostic.secondary(cx.span(owner), `TypedDict \`${nameOf(use)}\`${within}`);
}

export function noteDeclaration(
  diagnostic: Diagnostic,
  item: TypedDictItem,
  title: string,
  label: string,
): void {
  const { definition } = item;
  if (!definition) return;
  diagnostic
    .sub("info", title)
    .secondary(spanOf(definition.file.source, fullRange(definition)), label);
}

export function reportUnknownKey(cx: Reporter, use: KeyUse): void {
  const { typedDict, whole, key, keyNode } = use;
  const headline = `Unknown key "${key}" for TypedDict \`${nameOf(use)}\``;
  const diagnostic = cx.report("invalid-key", keyNode, headline);
  labelOwner(cx, diagnostic, use);
  if (whole && whole !== typedDict) {
    diagnostic
      .label(`Unknown key "${key}"`)
      .concise(`${headline} (subscripted object has type \`${show(whole)}\`)`);
    return;
  }
  const suggestion = closestMatch(key, typedDictSchemaOf(typedDict).items.keys());
  if (suggestion === undefined) {
    diagnostic.label(`Unknown key "${key}"`).concise(headline);
    return;
  }
  diagnostic.concise(`${headline} - did you mean "${suggestion}"?`);
  if (keyNode.kind !== "StringLiteral") {
    diagnostic.label(`Unknown key "${key}" - did you mean "${suggestion}"?`);
    return;
  }
  const quote = cx.file.source.text[keyNode.end - 1];
  const content = `${quote}${suggestion}${quote}`;
  diagnostic
    .label(`Did you mean ${content}?`)
    .withFix([{ start: keyNode.start, end: keyNode.end, content }], "unsafe");
}

export function reportReadOnly(cx: Reporter, use: KeyUse, item: TypedDictItem): void {
  const diagnostic = cx
    .report(
      "invalid-assignment",
      use.keyNode,
      `Cannot assign to key "${use.key}" on TypedDict \`${nameOf(use)}\``,
    )
    .label("key is marked read-only");
  labelOwner(cx, diagnostic, use);
  noteDeclaration(diagnostic, item, "Item declaration", "Read-only item declared here");
}

/** A display that fails as a TypedDict has had its own keys reported, which says more. */
export function isReportedDisplay(value: ast.Node | undefined, expected: Type): boolean {
  return value?.kind === "Dict" && soleTypedDictIn(expected) !== undefined;
}

/** Whether the value fits the item. If it does not, that has been reported. */
export function checkItemValue(
  cx: InferenceContext,
  use: KeyUse,
  item: TypedDictItem,
  value: { readonly type: Type; readonly node: ast.Node },
  role: "argument" | "assignment",
): boolean {
  if (isAssignableTo(value.type, item.type)) return true;
  if (isReportedDisplay(value.node, item.type)) return false;
  const declared = show(item.type);
  const diagnostic = cx
    .report(
      role === "argument" ? "invalid-argument-type" : "invalid-assignment",
      value.node,
      `Invalid ${role} to key "${use.key}" with declared type \`${declared}\` on TypedDict \`${nameOf(use)}\``,
    )
    .label(`value of type \`${show(value.type)}\``)
    .secondary(cx.span(use.keyNode), `key has declared type \`${declared}\``);
  labelOwner(cx, diagnostic, use);
  noteDeclaration(diagnostic, item, "Item declaration", "Item declared here");

  return false;
}
