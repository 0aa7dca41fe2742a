import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject } from "../../types/known-objects.js";
import type {
  ClassLiteral,
  SpecialFormType,
  Type,
  TypeVarDeclaration,
  TypeVarType,
} from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { qualifiedNameOfForm, type SpecialFormName } from "../../types/special-forms.js";
import { hasDefault } from "../generics/bounds.js";
import type { Inference } from "../context.js";
import { Position, reportForm, reportGrammar, suchPositions, thisPosition } from "./position.js";

/** `InitVar` is a class, but behaves as a qualifier. */
export type FormName = SpecialFormName | "InitVar";

export function qualifiedName(name: FormName): string {
  return name === "InitVar" ? "dataclasses.InitVar" : qualifiedNameOfForm(name);
}

/** For the value of `Generic[T]` or `Protocol[T]`, which belongs among a class's bases alone. */
export function listingRefusalOf(cx: Inference, value: Type): string | undefined {
  const name = asKnownObject(value, "generic")
    ? "Generic"
    : asKnownObject(value, "protocol") && "Protocol";
  return name && `\`typing.${name}\` is not allowed in ${suchPositions(cx)}`;
}

/** Reports a form that means no type without arguments, or none at all in this position. */
export function reportBareForm(cx: Inference, expr: ast.Expr, name: FormName): Type {
  const form = `\`${qualifiedName(name)}\``;
  const requires = (count: string): void =>
    void reportForm(cx, expr, `${form} requires ${count} when used in ${thisPosition(cx)}`);
  switch (name) {
    case "Literal":
    case "Union":
    case "Intersection":
      requires("at least one argument");
      break;
    case "Annotated":
      requires("at least two arguments");
      break;
    case "Concatenate":
      reportForm(cx, expr, `${form} is not allowed in this context in ${thisPosition(cx)}`)
        .info(`${form} is only valid:`)
        .info(" - as the first argument to `Callable`")
        .info(" - as a type argument for a `ParamSpec` parameter");
      break;
    case "Generic":
    case "Protocol":
      reportForm(cx, expr, `${form} is not allowed in ${suchPositions(cx)}`);
      break;
    case "TypedDict":
      reportForm(cx, expr, `The special form ${form} is not allowed in ${suchPositions(cx)}`).help(
        "You might have meant to use a concrete TypedDict or `collections.abc.Mapping[str, object]`",
      );
      break;
    case "TypeAlias":
      reportForm(
        cx,
        expr,
        `${form} is only allowed as the sole annotation on an annotated assignment`,
      );
      break;
    case "Final":
    case "ClassVar":
    case "Required":
    case "NotRequired":
    case "ReadOnly":
    case "InitVar": {
      const isSpecific = cx.mode.flags & (Position.Parameter | Position.Return | Mode.InAliasValue);
      const hint = isSpecific ? "" : " (only in annotation expressions)";
      const report = expr.kind === "Subscript" ? reportGrammar : reportForm;
      report(cx, expr, `Type qualifier ${form} is not allowed in ${suchPositions(cx)}${hint}`);
      break;
    }
    default:
      requires("exactly one argument");
  }
  return UNKNOWN;
}

export function reportBareVariable(
  cx: Inference,
  expr: ast.Expr,
  { varKind, name }: TypeVarDeclaration,
): Type {
  const diagnostic = reportForm(
    cx,
    expr,
    `Bare ${varKind} \`${name}\` is not valid in this context in ${thisPosition(cx)}`,
  );
  if (varKind === "TypeVarTuple") {
    diagnostic.info("A TypeVarTuple must be unpacked with `*` or `Unpack[]`.");
  } else {
    diagnostic
      .info("A bare ParamSpec is only valid:")
      .info(" - as the first argument to `Callable`")
      .info(" - as the last argument to `Concatenate`")
      .info(" - as the default type for another ParamSpec")
      .info(" - as part of a type parameter list when defining a generic class")
      .info(" - or as part of an argument list when specializing a generic class");
  }
  return UNKNOWN;
}

/** `P.args` or `P.kwargs` anywhere but on `*args` and `**kwargs`. */
export function reportBareComponent(
  cx: Inference,
  expr: ast.Expr,
  { declaration, component }: TypeVarType,
): Type {
  const home = `\`${component === "args" ? "*" : "**"}${component}\`${cx.mode.flags & Position.Parameter ? "" : " function parameters"}`;
  cx.report(
    "invalid-paramspec",
    expr,
    `\`${declaration.name}.${component}\` is only valid for annotating ${home}`,
  );
  return UNKNOWN;
}

/** A generic class or `Callable` with no arguments hides an `Unknown`. */
export function checkTypeArgumentsGiven(
  cx: Inference,
  expr: ast.Expr,
  value: ClassLiteral | SpecialFormType,
): void {
  if (value.kind === "special-form") {
    if (value.name !== "Callable" && value.name !== "AbcCallable") return;
    cx.report(
      "missing-type-argument",
      expr,
      "Missing type arguments for generic type `Callable` (expected 2 type arguments)",
    );
    return;
  }
  const variables = semantics.genericContextOf(value)?.variables;
  const required = variables?.filter((variable) => !hasDefault(variable.declaration)).length;
  if (!required) return;
  const noun = required === 1 ? "type argument" : "type arguments";
  cx.report(
    "missing-type-argument",
    expr,
    `Missing ${noun} for generic class \`${value.name}\` (expected ${required} ${noun})`,
  );
}
