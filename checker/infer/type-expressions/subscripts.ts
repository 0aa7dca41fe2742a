import type * as ast from "../../syntax/ast.js";
import { aliasType, aliasValueOf } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import {
  classOfInstance,
  defaultSpecialized,
  genericAlias,
  instanceOf,
} from "../../types/classes.js";
import { show } from "../../types/display.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type { AliasType, ClassLiteral, Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import { specialize } from "../../types/substitute.js";
import { tupleOf } from "../../types/tuples.js";
import { unionKeepingAliases } from "../../types/union.js";
import type { Inference } from "../context.js";
import { listingRefusalOf, reportBareForm } from "./bare-forms.js";
import { evaluate } from "./evaluate.js";
import { implicitContextOf } from "./implicit-aliases.js";
import { isExplicitAlias } from "./named-values.js";
import { typeFromValue } from "./names.js";
import {
  argumentsOf,
  inferStray,
  isValidated,
  reportForm,
  reportGrammar,
  thisPosition,
} from "./position.js";
import { evaluateSpecialForm, evaluateTypeOf } from "./special-forms.js";
import { evaluateTupleShape } from "./tuples.js";
import { evaluateSpecialization } from "./type-arguments.js";

/** The type that `value[...]` spells. */
export function evaluateSubscript(
  cx: Inference,
  expr: ast.Subscript,
  value: Type,
  accepted = 0,
): Type {
  switch (value.kind) {
    case "special-form":
      return evaluateSpecialForm(cx, expr, value.name, accepted);
    case "class":
      return evaluateClassSubscript(cx, expr, value);
    case "dynamic":
      inferUnknownArguments(cx, expr);
      return value;
    case "union":
      return unionKeepingAliases(
        value.members.map((member, at) =>
          evaluateSubscript(at === 0 ? cx : cx.speculate(), expr, member, accepted),
        ),
      );
    case "intersection": {
      const named = value.positive.find((member) => typeFromValue(member) !== undefined);
      if (named) return evaluateSubscript(cx, expr, named, accepted);
      break;
    }
    case "generic-alias":
    case "known-object": {
      const alias = asKnownObject(value, "alias")?.type;
      if (alias && !alias.specialization) return specializeAlias(cx, expr, alias, "specialize");
      const variable = asKnownObject(value, "typevar");
      if (variable && !variable.variable) {
        inferStray(cx, expr.slice);
        reportForm(cx, expr, "A type variable itself cannot be specialized");
        return UNKNOWN;
      }
      const refusal = refusalOf(cx, value);
      if (refusal) {
        inferStray(cx, expr.slice);
        reportForm(cx, expr, refusal);
        return UNKNOWN;
      }
      const type = asKnownObject(value, "sentinel") ? undefined : typeFromValue(value);
      if (type) return specializeImplicitAlias(cx, expr, value, type);
    }
  }
  inferStray(cx, expr.slice);
  reportForm(
    cx,
    expr,
    `Invalid subscript of object of type \`${show(value)}\` in ${thisPosition(cx)}`,
  );
  return UNKNOWN;
}

/** Why an object that takes no arguments in a type expression cannot be subscripted. */
function refusalOf(cx: Inference, value: Type): string | undefined {
  if (value.kind !== "known-object") return undefined;
  const { object } = value;
  if (object.form === "literal") return `\`${show(object.type)}\` is not a generic class`;
  if (object.form === "newtype")
    return `\`${object.instance.name}\` is a \`NewType\` and cannot be specialized`;
  return listingRefusalOf(cx, value);
}

/** Nothing says whether the arguments of an unknown object are types or values. */
function inferUnknownArguments(cx: Inference, expr: ast.Subscript): void {
  for (const argument of argumentsOf(expr)) inferStray(cx, argument);
}

function evaluateClassSubscript(cx: Inference, expr: ast.Subscript, cls: ClassLiteral): Type {
  if (cls.known === "tuple") return tupleOf(evaluateTupleShape(cx, expr));
  if (cls.known === "type") return evaluateTypeOf(cx, expr);
  if (cls.known === "InitVar") {
    reportBareForm(cx, expr, "InitVar");
    return evaluate(cx, expr.slice);
  }
  const context = semantics.genericContextOf(cls);
  if (context && isValidated(cx) && isExplicitAlias(cx, expr.value))
    return specializeImplicitAlias(cx, expr, defaultSpecialized(cls), instanceOf(cls));
  if (context) return instanceOf(genericAlias(cls, evaluateSpecialization(cx, expr, context, cls)));
  inferStray(cx, expr.slice);
  reportGrammar(
    cx,
    expr,
    `Non-generic class \`${cls.name}\` cannot be specialized in a type expression`,
  );
  return UNKNOWN;
}

/** `Alias[...]`, for a `type` statement or `TypeAliasType`. */
export function specializeAlias(
  cx: Inference,
  expr: ast.Subscript,
  alias: AliasType,
  verb: "specialize" | "subscript",
): Type {
  const context = semantics.aliasContext(alias.definition);
  if (context)
    return aliasType(alias.name, alias.definition, evaluateSpecialization(cx, expr, context));
  inferStray(cx, expr.slice);
  const value = aliasValueOf(alias);
  const isSpecialized = classOfInstance(value)?.kind === "generic-alias";
  const diagnostic = cx.report(
    "not-subscriptable",
    expr,
    `Cannot ${verb} non-generic type alias \`${alias.name}\``,
  );
  if (isSpecialized || verb === "specialize") {
    const state = isSpecialized ? "already specialized" : "not generic";
    diagnostic.secondary(cx.span(expr.value), `Alias to \`${show(value)}\`, which is ${state}`);
  }
  return UNKNOWN;
}

/** Fills the variables of `target`, which is the alias's value or the type that the value spells. */
export function specializeImplicitAlias(
  cx: Inference,
  expr: ast.Subscript,
  value: Type,
  target: Type,
): Type {
  const context = asKnownObject(value, "union")?.context ?? implicitContextOf(target);
  if (context) {
    const result = specialize(target, evaluateSpecialization(cx, expr, context));
    const object = asKnownObject(result, "union");
    return object?.context ? knownObject({ ...object, context: undefined }) : result;
  }
  inferUnknownArguments(cx, expr);
  if (asKnownObject(value, "alias")) {
    cx.report("not-subscriptable", expr, "Cannot specialize non-generic type alias").label(
      "Double specialization is not allowed",
    );
    return UNKNOWN;
  }
  const diagnostic = cx.report(
    "not-subscriptable",
    expr,
    `Cannot subscript non-generic type \`${show(value)}\``,
  );
  if (value.kind === "generic-alias")
    diagnostic.secondary(cx.span(expr.value), "Type is already specialized");
  return UNKNOWN;
}
