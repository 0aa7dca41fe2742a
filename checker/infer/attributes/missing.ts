import { isClassObject, memberOf, storedOnInstance } from "../../members/index.js";
import { resolveModule } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import type { TextRange } from "../../text/range.js";
import { resolveAlias } from "../../types/aliases.js";
import { instanceOf } from "../../types/classes.js";
import { show, showTogether } from "../../types/display.js";
import type { Reporter } from "../../types/inference-context.js";
import { knownInstance } from "../../types/known-classes.js";
import { instanceTypeOf } from "../../types/meta.js";
import type { ModuleType, SpecialFormType, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { qualifiedNameOfForm } from "../../types/special-forms.js";
import { boundsOf, upperBoundOf } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import { explainMissingMember } from "../imports/unresolved.js";
import { typeFromValue } from "../type-expressions/index.js";

/** How a message names the object. */
function describe(type: Type): { readonly noun: string; readonly name: string } {
  switch (type.kind) {
    case "module":
      return { noun: "Module", name: type.module.name };
    case "class":
      return { noun: "Class", name: type.name };
    case "generic-alias":
      return { noun: "Class", name: show(instanceOf(type)) };
    case "function":
      return { noun: "Function", name: type.name };
    default:
      return { noun: "Object of type", name: show(type) };
  }
}

function withArticle(name: string): string {
  return `${/^_*[aeiou]/i.test(name) ? "an" : "a"} \`${name}\``;
}

function reportOnModule(cx: Reporter, expr: ast.Attribute, { module }: ModuleType): void {
  const name = expr.attr.text;
  const submodule = `${module.name}.${name}`;
  if (module.isPackage && resolveModule(submodule, cx.file)) {
    cx.report(
      "possibly-missing-submodule",
      expr,
      `Submodule \`${name}\` might not have been imported`,
    ).help(`Consider explicitly importing \`${submodule}\``);
    return;
  }
  const diagnostic = cx.report(
    "unresolved-attribute",
    expr,
    `Module \`${module.name}\` has no member \`${name}\``,
  );
  explainMissingMember(diagnostic, module, name, `resolving the \`${name}\` attribute`);
}

/** `X = Any` is a common slip for `X: Any`. */
function reportOnSpecialForm(cx: Reporter, expr: ast.Attribute, form: SpecialFormType): void {
  const name = expr.attr.text;
  const formName = qualifiedNameOfForm(form.name);
  const diagnostic = cx.report(
    "unresolved-attribute",
    expr,
    `Special form \`${formName}\` has no attribute \`${name}\``,
  );
  const meant = typeFromValue(form);
  if (!meant || meant.kind === "never" || !memberOf(meant, name).type) return;
  diagnostic.help(
    `Objects with type \`${show(meant)}\` have ${withArticle(name)} attribute, but the symbol \`${formName}\` does not itself inhabit the type \`${show(meant)}\``,
  );
  const symbol = dottedName(expr.value);
  if (symbol && symbol.split(".").at(-1) !== form.name) {
    diagnostic.help(
      `This error may indicate that \`${symbol}\` was defined as \`${symbol} = ${formName}\` when \`${symbol}: ${formName}\` was intended`,
    );
  }
}

function dottedName(expr: ast.Expr): string | undefined {
  if (expr.kind !== "Attribute") return expr.kind === "Name" ? expr.name : undefined;
  const base = dottedName(expr.value);
  return base && `${base}.${expr.attr.text}`;
}

export function reportUnresolved(cx: Reporter, expr: ast.Attribute, receiver: Type): void {
  if (receiver.kind === "module") return reportOnModule(cx, expr, receiver);
  if (receiver.kind === "special-form") return reportOnSpecialForm(cx, expr, receiver);
  const attribute = expr.attr.text;
  const instance = isClassObject(receiver) ? instanceTypeOf(receiver) : undefined;
  if (instance && instance.kind !== "protocol" && storedOnInstance(instance, attribute).type) {
    cx.report(
      "unresolved-attribute",
      expr,
      `Attribute \`${attribute}\` can only be accessed on instances, not on the class object \`${show(receiver)}\` itself.`,
    );
    return;
  }
  const { noun, name } = describe(receiver);
  const diagnostic = cx.report(
    "unresolved-attribute",
    expr,
    `${noun} \`${name}\` has no attribute \`${attribute}\``,
  );
  if (receiver.kind === "callable" && memberOf(knownInstance("FunctionType"), attribute).type) {
    diagnostic
      .help(
        `Function objects have ${withArticle(attribute)} attribute, but not all callable objects are functions`,
      )
      .help(
        "See this FAQ for more information: <https://docs.astral.sh/ty/reference/typing-faq/#why-does-ty-say-callable-has-no-attribute-__name__>",
      );
  }
}

export function reportPossiblyMissing(
  cx: Reporter,
  range: TextRange,
  receiver: Type,
  attribute: string,
): void {
  const { noun, name } = describe(receiver);
  const subject = receiver.kind === "module" ? "Member" : "Attribute";
  cx.report(
    "possibly-missing-attribute",
    range,
    `${subject} \`${attribute}\` may be missing on ${noun.toLowerCase()} \`${name}\``,
  );
}

/** The members of a union, also where an alias, a `NewType` or a bound hides it. */
export function alternativesOf(given: Type): readonly Type[] {
  const type = resolveAlias(given);
  if (type.kind === "union") return type.members.flatMap(alternativesOf);
  const hidden =
    type.kind === "newtype"
      ? semantics.newTypeBase(type)
      : type.kind === "typevar" && upperBoundOf(type);
  const alternatives = hidden ? alternativesOf(hidden) : [];
  return alternatives.length > 1 ? alternatives : [type];
}

/** An attribute that is missing on some paths: an error if a member of a union lacks it outright. */
export function reportPartlyMissing(cx: Reporter, expr: ast.Attribute, receiver: Type): void {
  const name = expr.attr.text;
  const lacking = alternativesOf(receiver).filter((member) => !memberOf(member, name).type);
  const isConstrained = receiver.kind === "typevar" && boundsOf(receiver).constraints;
  if (lacking.length === 0 || isConstrained) return reportPossiblyMissing(cx, expr, receiver, name);
  const whole = receiver.kind === "typevar" ? union(alternativesOf(receiver)) : receiver;
  const [wholeText, ...lackingTexts] = showTogether([whole, ...lacking]);
  const list = lackingTexts.map((text) => `\`${text}\``).join(", ");
  cx.report(
    "unresolved-attribute",
    expr,
    `Attribute \`${name}\` is not defined on ${list} in union \`${wholeText}\``,
  );
}
