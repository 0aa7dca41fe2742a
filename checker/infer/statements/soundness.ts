import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isRuleEnabled, type RuleName } from "../../diagnostics/rules.js";
import { typedDictSchemaOf } from "../../features/index.js";
import { settingsOf } from "../../modules/index.js";
import { explainNotSubtype, isEquivalentTo, isSubtypeOf } from "../../relations/index.js";
import type { TextRange } from "../../text/range.js";
import { aliasValueOf } from "../../types/aliases.js";
import { showTogether } from "../../types/display.js";
import { someType } from "../../types/mapper.js";
import type { AliasType, Type } from "../../types/model.js";
import type { Inference } from "../context.js";

/** Whether no part of the type is gradual. An alias that grows as it recurs counts as gradual. */
function isFullyStatic(type: Type, entered: readonly Type[] = []): boolean {
  const isGradual = (part: Type): boolean => {
    if (entered.includes(part)) return false;
    const inside = [...entered, part];
    switch (part.kind) {
      case "dynamic":
        return true;
      case "alias":
        return (
          entered.some((outer) => (outer as AliasType).definition === part.definition) ||
          !isFullyStatic(aliasValueOf(part), inside)
        );
      case "typed-dict": {
        const { items, extraItems } = typedDictSchemaOf(part);
        return [...items.values(), extraItems].some(
          (item) => item && !isFullyStatic(item.type, inside),
        );
      }
      default:
        return false;
    }
  };
  return !someType(type, isGradual);
}

const WORDING = {
  Return: {
    rule: "unsound-return-statement",
    headline: "Unsound return statement",
    label: "Inferred as",
    source: "return",
    help: "Consider using an `assert` to narrow the type prior to the `return` statement",
  },
  Yield: {
    rule: "unsound-yield",
    headline: "Unsound `yield`",
    label: "Inferred as",
    source: "yield",
    help: "Consider using an `assert` to narrow the type before yielding it",
  },
  YieldFrom: {
    rule: "unsound-yield",
    headline: "Unsound `yield from`",
    label: "Yielded elements inferred as",
    source: "yield",
    help: "Consider using `assert`s to narrow the types of the elements before yielding them",
  },
} as const;

/** Reports a value that fits a fully static annotation only because it is gradual. */
export function checkSoundness(
  cx: Inference,
  kind: keyof typeof WORDING,
  range: TextRange,
  actual: Type,
  declared: Type,
  annotation: TextRange,
): void {
  const { rule, headline, label, source, help } = WORDING[kind];
  if (!isUnsound(cx, rule, actual, declared)) return;
  const [actualText, declaredText] = showTogether([actual, declared]).map((text) => `\`${text}\``);
  const diagnostic = cx
    .report(rule, range, headline)
    .label(`${label} ${actualText}`)
    .secondary(
      cx.span(annotation),
      `Expected a subtype of ${declaredText} because of the ${source} type`,
    );
  explainUnsoundness(diagnostic, actual, declared);
  diagnostic.help(help);
}

/** Whether the rule is on, and a value that is assignable to a fully static type is no subtype of it. */
export function isUnsound(cx: Inference, rule: RuleName, actual: Type, declared: Type): boolean {
  if (actual === declared || !isRuleEnabled(settingsOf(cx.file).rules, rule)) return false;
  return (
    isFullyStatic(declared) && !isSubtypeOf(actual, declared) && !isEquivalentTo(actual, declared)
  );
}

export function explainUnsoundness(diagnostic: Diagnostic, actual: Type, declared: Type): void {
  const [actualText, declaredText] = showTogether([actual, declared]).map((text) => `\`${text}\``);
  diagnostic
    .concise(`${diagnostic.headline}: ${actualText} is not a subtype of ${declaredText}`)
    .info(`${actualText} is assignable to ${declaredText}, but not a subtype of ${declaredText}`);
  explainNotSubtype(diagnostic, actual, declared);
}
