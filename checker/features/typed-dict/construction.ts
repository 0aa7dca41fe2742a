import { mappingItemsOf } from "../../calls/index.js";
import { isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { intersection } from "../../types/intersection.js";
import { knownInstance, objectType } from "../../types/known-classes.js";
import type { Type, TypedDictSchema, TypedDictType } from "../../types/model.js";
import { explicitExtraItems, isClosed, itemFor } from "./items.js";
import { checkItemValue, type KeyUse, reportUnknownKey } from "./reports.js";
import { typedDictSchemaOf } from "./schema.js";
import { spreadSchemaOf } from "./spread.js";

/**
 * Checks the entries that make a TypedDict. Add them from last to first: a later entry replaces an
 * earlier one of the same key, whose value then need not fit.
 */
export class Construction {
  readonly schema: TypedDictSchema;
  /** The keys that the entries so far certainly supply. */
  readonly supplied = new Set<string>();
  isValid = true;
  /** A dynamic value was unpacked, which may supply any key. */
  isGradual = false;

  constructor(
    private readonly cx: InferenceContext,
    readonly typedDict: TypedDictType,
    private readonly owner: TextRange,
    private readonly shownAs?: string,
  ) {
    this.schema = typedDictSchemaOf(typedDict);
  }

  addDisplay(display: ast.Dict, isKeywords = false): void {
    for (const { key, value } of display.items.toReversed()) {
      if (!key) {
        this.addSpread(value, value, isKeywords);
        continue;
      }
      const keyType = this.cx.infer(key);
      if (keyType.kind === "str-literal") this.addEntry(keyType.value, key, value);
      else this.addComputedEntry(key, keyType, value, isKeywords);
    }
  }

  addEntry(key: string, keyNode: ast.Node, value: ast.Expr): void {
    const expected = this.isReplaced(key) ? undefined : itemFor(this.schema, key)?.type;
    this.checkEntry(key, keyNode, inferItemValue(this.cx, value, expected), value);
    this.supplied.add(key);
  }

  /** `**value`, in a display or a call. */
  addSpread(value: ast.Expr, node: ast.Node, isKeywords: boolean): void {
    if (value.kind === "Dict") {
      this.addDisplay(value, isKeywords);
      this.cx.record(value, knownInstance("dict", [knownInstance("str"), objectType()]));
      return;
    }
    const type = resolveAlias(this.cx.infer(value));
    const source = spreadSchemaOf(type);
    if (source) return this.addItemsOf(source, node, false, value);
    if (type.kind === "dynamic" || type === NEVER) {
      this.isGradual = true;
      return;
    }
    const mapping = mappingItemsOf(type);
    if (!mapping) {
      this.reject(
        "invalid-argument-type",
        value,
        "Argument expression after ** must be a mapping type",
        `Found \`${show(type)}\``,
      );
    } else if (!isAssignableTo(mapping.key, knownInstance("str"))) {
      this.reject(
        "invalid-argument-type",
        node,
        `Unpacked argument has key type \`${show(mapping.key)}\` that is not assignable to \`str\``,
      );
    } else if (this.schema.extraItems) this.checkArbitraryItems(mapping.value, node, new Map());
  }

  /** A TypedDict that is passed whole, not unpacked, may have more keys than an open target. */
  addItemsOf(source: TypedDictSchema, node: ast.Node, isWhole: boolean, value = node): void {
    for (const [key, item] of source.items) {
      const isIgnored = isWhole && !this.schema.extraItems && !this.schema.items.has(key);
      if (item.type !== NEVER && !isIgnored) this.checkEntry(key, node, item.type, value);
    }
    const hidden = source.extraItems?.type ?? objectType();
    const matters =
      this.schema.extraItems !== undefined || (source.extraItems !== undefined && !isWhole);
    if (matters && hidden !== NEVER) this.checkArbitraryItems(hidden, node, source.items);
    for (const [key, item] of source.items) if (item.required) this.supplied.add(key);
  }

  /** Reports the required keys that no entry supplied. */
  finish(): boolean {
    for (const [key, item] of this.schema.items) {
      if (!item.required || this.isReplaced(key)) continue;
      this.reject(
        "missing-typed-dict-key",
        this.owner,
        `Missing required key '${key}' in TypedDict \`${this.name}\` constructor`,
      );
    }
    return this.isValid;
  }

  isReplaced(key: string): boolean {
    return this.isGradual || this.supplied.has(key);
  }

  private get name(): string {
    return this.shownAs ?? show(this.typedDict);
  }

  private checkEntry(key: string, keyNode: ast.Node, type: Type, node: ast.Node): void {
    if (this.supplied.has(key)) return;
    const use: KeyUse = {
      typedDict: this.typedDict,
      shownAs: this.shownAs,
      owner: this.owner,
      key,
      keyNode,
    };
    const item = itemFor(this.schema, key);
    if (!item) reportUnknownKey(this.cx, use);
    const fits =
      item && (this.isGradual || checkItemValue(this.cx, use, item, { type, node }, "argument"));
    if (!fits) this.isValid = false;
  }

  private addComputedEntry(
    key: ast.Expr,
    keyType: Type,
    value: ast.Expr,
    isKeywords: boolean,
  ): void {
    const extra = explicitExtraItems(this.schema);
    const unreplaced = [...this.schema.items].filter(([name]) => !this.isReplaced(name));
    const expected =
      extra && intersection([extra.type, ...unreplaced.map(([, item]) => item.type)]);
    const type = inferItemValue(this.cx, value, expected);
    if (!isAssignableTo(keyType, knownInstance("str"))) {
      this.reject(
        "invalid-key",
        key,
        `TypedDict \`${this.name}\` requires string keys, got key of type \`${show(keyType)}\``,
      );
      if (isKeywords) {
        this.reject(
          "invalid-argument-type",
          key,
          "Argument expression after ** must be a mapping with `str` key type",
          `Found \`${show(keyType)}\``,
        );
      }
    } else if (isClosed(this.schema)) {
      this.reject(
        "invalid-key",
        key,
        `Non-literal string key may be unknown for TypedDict \`${this.name}\``,
      );
    } else if (expected && !isAssignableTo(type, expected)) {
      this.reject(
        "invalid-argument-type",
        value,
        `Value of type \`${show(type)}\` is not assignable to arbitrary key value type \`${show(expected)}\` on TypedDict \`${this.name}\``,
      );
    }
  }

  /** Values of this type may come under any key but the `declared` ones. */
  private checkArbitraryItems(
    type: Type,
    node: ast.Node,
    declared: ReadonlyMap<string, unknown>,
  ): void {
    const extra = explicitExtraItems(this.schema);
    if (!extra) {
      return this.reject(
        "invalid-key",
        node,
        `Unpacked argument may contain unknown keys for TypedDict \`${this.name}\``,
      );
    }
    const rejectFor = (target: string): void =>
      this.reject(
        "invalid-argument-type",
        node,
        `Unpacked argument has extra items of type \`${show(type)}\` that are not assignable to ${target} on TypedDict \`${this.name}\``,
      );
    if (!isAssignableTo(type, extra.type))
      return rejectFor(`extra items type \`${show(extra.type)}\``);
    for (const [key, item] of this.schema.items) {
      if (declared.has(key) || this.isReplaced(key) || isAssignableTo(type, item.type)) continue;
      rejectFor(`item \`${key}\` with type \`${show(item.type)}\``);
    }
  }

  private reject(
    id: "invalid-key" | "invalid-argument-type" | "missing-typed-dict-key",
    node: TextRange,
    headline: string,
    label?: string,
  ): void {
    const diagnostic = this.cx.report(id, node, headline);
    if (label) diagnostic.label(label);
    this.isValid = false;
  }
}

/** Each member of a union of TypedDicts tries the same values, which must not multiply with their depth. */
function inferItemValue(cx: InferenceContext, value: ast.Expr, expected: Type | undefined): Type {
  const attempt = cx.attempt(value, expected);
  attempt.commitTo(cx);
  return attempt.type;
}
