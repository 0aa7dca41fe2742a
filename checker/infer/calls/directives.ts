import type { Binding } from "../../calls/index.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isEquivalentTo, isSubtypeOf, someMemberType } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { NEVER, UNKNOWN } from "../../types/atoms.js";
import { show, showFull, showTogether } from "../../types/display.js";
import type { InferenceContext } from "../../types/inference-context.js";
import { someType } from "../../types/mapper.js";
import { Holds, type Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { originOf } from "../../types/classes.js";
import { fallbackInstanceOf, spellOutBareType } from "../../types/meta.js";
import { redundantCastFix } from "./cast-fix.js";

/** The expression that is passed at a position or under a name. */
export function argumentExpression(
  { arguments: { args, keywords } }: ast.Call,
  position: number,
  name: string,
): ast.Expr | undefined {
  return args[position] ?? keywords.find((keyword) => keyword.name?.text === name)?.value;
}

export function revealType(cx: InferenceContext, call: ast.Call, binding: Binding): void {
  const expr = argumentExpression(call, 0, "obj");
  const type = binding.typeFor(0);
  if (expr && type) reportRevealedType(cx, expr, type);
}

export function reportRevealedType(cx: InferenceContext, expr: ast.Expr, type: Type): void {
  cx.report("revealed-type", expr, "Revealed type").label(`\`${showFull(resolveAlias(type))}\``);
}

/** Whether the type can be written with the forms of the typing specification. */
function isSpellable(type: Type): boolean {
  return !someType(type, (each) => {
    switch (each.kind) {
      case "intersection": {
        const [only] = each.positive;
        return !(
          each.positive.length === 1 &&
          only.kind === "instance" &&
          semantics.exhaustiveEnumMembers(originOf(only.cls))
        );
      }
      case "class":
      case "generic-alias":
      case "function":
      case "bound-method":
      case "module":
      case "property":
      case "super":
      case "known-object":
      case "special-form":
      case "always-truthy":
      case "always-falsy":
        return true;
      default:
        return false;
    }
  });
}

function explainMismatch(
  diagnostic: Diagnostic,
  isSubtype: boolean,
  actual: string,
  asserted: string,
): void {
  diagnostic.info(
    isSubtype
      ? `\`${actual}\` is a subtype of \`${asserted}\`, but they are not equivalent`
      : `\`${asserted}\` and \`${actual}\` are not equivalent types`,
  );
}

export function assertType(
  cx: InferenceContext,
  call: ast.Call,
  actual: Type,
  asserted: Type,
): void {
  if (
    isEquivalentTo(actual, asserted) ||
    (actual.kind === "property" && fallbackInstanceOf(actual) === asserted) ||
    isEquivalentTo(spellOutBareType(actual), spellOutBareType(asserted))
  )
    return;
  const isSubtype = isSubtypeOf(actual, asserted);
  const rule =
    isSubtype && !isSpellable(actual)
      ? "assert-type-unspellable-subtype"
      : "type-assertion-failure";
  const [found, wanted] = showTogether([actual, asserted]);
  const diagnostic = cx
    .report(rule, call, `Argument does not have asserted type \`${wanted}\``)
    .secondary(cx.span(argumentExpression(call, 0, "val") ?? call), `Inferred type is \`${found}\``)
    .concise(`Type \`${found}\` does not match asserted type \`${wanted}\``);
  explainMismatch(diagnostic, isSubtype, found, wanted);
}

export function assertNever(cx: InferenceContext, call: ast.Call, actual: Type): void {
  if (isEquivalentTo(actual, NEVER)) return;
  const found = show(actual);
  const diagnostic = cx
    .report("type-assertion-failure", call, "Argument does not have asserted type `Never`")
    .secondary(
      cx.span(argumentExpression(call, 0, "arg") ?? call),
      `Inferred type of argument is \`${found}\``,
    )
    .concise(`Type \`${found}\` is not equivalent to \`Never\``);
  explainMismatch(diagnostic, false, found, "Never");
}

/** A type that the checker could not work out may differ from what it appears to be. */
function isUncertain(type: Type): boolean {
  return someType(
    resolveAlias(type),
    (each) =>
      (each.kind === "dynamic" && each.name !== "Any") ||
      (each.kind === "alias" && each.definition.kind === "assignment"),
    Holds.Dynamic | Holds.Lazy,
  );
}

export function checkCast(
  cx: InferenceContext,
  call: ast.Call,
  target: Type,
  source: Type = UNKNOWN,
): void {
  if (isUncertain(target) || isUncertain(source) || !isEquivalentTo(source, target)) return;
  if ([source, target].some((type) => someMemberType(resolveAlias(type), isUncertain))) return;
  const diagnostic = cx.report(
    "redundant-cast",
    call,
    `Value is already of type \`${show(target)}\``,
  );
  const [written, inferred] = showTogether([target, source]);
  if (written !== inferred) diagnostic.info(`\`${written}\` is equivalent to \`${inferred}\``);
  const value = argumentExpression(call, 1, "val");
  if (value)
    diagnostic.help("Remove the redundant `cast`").withFix(redundantCastFix(cx.file, call, value));
}
