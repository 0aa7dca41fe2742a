import { asCallables } from "../../calls/index.js";
import type * as ast from "../../syntax/ast.js";
import { resolveAlias } from "../../types/aliases.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { Mode } from "../../types/inference-context.js";
import { intersection, negate } from "../../types/intersection.js";
import { knownClass, knownInstance, noneType, objectType } from "../../types/known-classes.js";
import { asKnownObject } from "../../types/known-objects.js";
import { materializeDeeply } from "../../types/materialize.js";
import { subclassOf } from "../../types/meta.js";
import type { Type } from "../../types/model.js";
import { semantics } from "../../types/semantics.js";
import {
  LEGACY_ALIASES,
  qualifiedNameOfForm,
  type SpecialFormName,
} from "../../types/special-forms.js";
import { exactTupleOf, tupleOf } from "../../types/tuples.js";
import { isTypeVarTuple } from "../../types/typevars.js";
import { mapUnion, union, unionKeepingAliases } from "../../types/union.js";
import { typeForm, typeGuard } from "../../types/wrappers.js";
import type { Inference } from "../context.js";
import { reportBareForm } from "./bare-forms.js";
import { evaluateCallable, evaluateConcatenate } from "./callables.js";
import { evaluate } from "./evaluate.js";
import { evaluateLiteral, reportLiteralStringSubscript } from "./literals.js";
import { isLegacyAlias } from "./names.js";
import {
  Accept,
  argumentsOf,
  inferAsValue,
  inferStray,
  Position,
  reportForm,
  reportGrammar,
} from "./position.js";
import { evaluateTupleShape, evaluateUnpack } from "./tuples.js";

export function evaluateSpecialForm(
  cx: Inference,
  expr: ast.Subscript,
  name: SpecialFormName,
  accepted: number,
): Type {
  switch (name) {
    case "Literal":
      return evaluateLiteral(cx, expr);
    case "Callable":
    case "AbcCallable":
      return cx.withFlags(Position.FreeVariables, () => evaluateCallable(cx, expr));
    case "Tuple":
      return tupleOf(evaluateTupleShape(cx, expr));
    case "Type":
      return evaluateTypeOf(cx, expr);
    case "Union":
      return evaluateUnionForm(cx, expr);
    case "Annotated":
      return evaluateAnnotated(cx, expr, (inner) => evaluate(cx, inner)) ?? UNKNOWN;
    case "Unpack":
      return evaluateUnpack(cx, expr, expr.slice, accepted);
    case "Concatenate":
      if (accepted & Accept.Concatenate) return evaluateConcatenate(cx, expr);
      inferStray(cx, expr.slice);
      return reportBareForm(cx, expr, name);
    case "Intersection":
      return intersection(argumentsOf(expr).map((argument) => evaluate(cx, argument)));
    case "Optional":
      return wrapOne(cx, expr, name, (type) => unionKeepingAliases([type, noneType()]));
    case "Not":
      return wrapOne(cx, expr, name, negate);
    case "Top":
    case "Bottom":
      return wrapOne(cx, expr, name, (type) =>
        materializeDeeply(type, name === "Top" ? "top" : "bottom"),
      );
    case "TypeForm":
      return wrapOne(cx, expr, name, typeForm);
    case "TypeIs":
    case "TypeGuard":
      return wrapOne(cx, expr, name, (type) => typeGuard(name, type));
    case "TypeOf":
    case "CallableTypeOf":
    case "RegularCallableTypeOf":
      return evaluateValueQuery(cx, expr, name);
    case "LiteralString":
      reportLiteralStringSubscript(cx, expr);
      return UNKNOWN;
    case "Final":
    case "ClassVar":
    case "Required":
    case "NotRequired":
    case "ReadOnly":
      reportBareForm(cx, expr, name);
      return evaluate(cx, expr.slice);
    case "Generic":
    case "Protocol":
      inferStray(cx, expr.slice);
      return reportBareForm(cx, expr, name);
    default: {
      if (isLegacyAlias(name)) return evaluateLegacyAlias(cx, expr, name, "type");
      const isType = name === "Never" || name === "NoReturn" || name.startsWith("Always");
      const reported = cx.diagnostics.length;
      // Nothing runs the inside of a string, so its arguments can only be read as types.
      if (cx.mode.flags & Mode.InStringAnnotation)
        for (const each of argumentsOf(expr)) evaluate(cx, each);
      if (cx.diagnostics.length === reported) {
        inferStray(cx, expr.slice);
        const subject = `${isType ? "Type" : "Special form"} \`${qualifiedNameOfForm(name)}\``;
        reportForm(cx, expr, `${subject} expected no type parameter`);
      }
      return UNKNOWN;
    }
  }
}

function soleArgument(
  cx: Inference,
  expr: ast.Subscript,
  name: SpecialFormName,
): ast.Expr | undefined {
  const given = argumentsOf(expr);
  if (given.length === 1) return given[0];
  inferStray(cx, expr.slice);
  if (name === "Optional") {
    reportForm(cx, expr, "`typing.Optional` requires exactly one argument");
    return undefined;
  }
  const expected =
    name === "TypeIs" || name === "TypeGuard"
      ? "exactly one type parameter"
      : `exactly 1 type argument, got ${given.length}`;
  reportForm(cx, expr, `Special form \`${qualifiedNameOfForm(name)}\` expected ${expected}`);
  return undefined;
}

function wrapOne(
  cx: Inference,
  expr: ast.Subscript,
  name: SpecialFormName,
  wrap: (type: Type) => Type,
): Type {
  const argument = soleArgument(cx, expr, name);
  if (argument) return wrap(evaluate(cx, argument));
  return name === "Optional" ? wrap(UNKNOWN) : UNKNOWN;
}

function evaluateUnionForm(cx: Inference, expr: ast.Subscript): Type {
  return unionKeepingAliases(
    argumentsOf(expr).map((argument) => {
      const type = evaluate(cx, argument, Accept.Unpacked);
      const unpacked = asKnownObject(type, "unpacked")?.type;
      if (!unpacked || !isTypeVarTuple(exactTupleOf(unpacked)?.variable)) return unpacked ?? type;
      reportForm(cx, argument, "Unpacking a `TypeVarTuple` in `Union` is not supported");
      return objectType();
    }),
  );
}

/** Infers the metadata, and leaves the first argument to `evaluateFirst`. */
export function evaluateAnnotated<T>(
  cx: Inference,
  expr: ast.Subscript,
  evaluateFirst: (inner: ast.Expr) => T,
): T | undefined {
  const [first, ...metadata] = argumentsOf(expr);
  if (metadata.length === 0) {
    reportForm(
      cx,
      expr,
      "Special form `typing.Annotated` expected at least 2 arguments (one type and at least one metadata element)",
    );
  }
  for (const element of metadata) inferAsValue(cx, element);
  return first && evaluateFirst(first);
}

/** `type[X]`. */
export function evaluateTypeOf(cx: Inference, expr: ast.Subscript): Type {
  const given = argumentsOf(expr);
  if (given.length !== 1) {
    inferStray(cx, expr.slice);
    reportForm(cx, expr.slice, "type[...] must have exactly one type argument");
    return UNKNOWN;
  }
  const [argument] = given;
  const instance = evaluate(cx, argument);
  // A class that takes no arguments has been reported, and nothing is known of its subscript.
  const isRefused = argument.kind === "Subscript" && cx.recorded(argument.value)?.kind === "class";
  if (instance === UNKNOWN && isRefused) return UNKNOWN;
  return mapUnion(resolveAlias(instance), (member) => {
    if (member.kind !== "callable") return subclassOf(member);
    reportGrammar(cx, argument, "The argument to `type[]` must be a class object type");
    return subclassOf(UNKNOWN);
  });
}

/** `List[int]` and its kind. */
export function evaluateLegacyAlias(
  cx: Inference,
  expr: ast.Subscript,
  name: keyof typeof LEGACY_ALIASES,
  role: "type" | "value",
): Type {
  const className = LEGACY_ALIASES[name];
  const cls = knownClass(className);
  const arity = (cls && semantics.genericContextOf(cls)?.variables.length) ?? 0;
  const types = argumentsOf(expr).map((argument) => evaluate(cx, argument));
  if (types.length === arity) return knownInstance(className, types);
  const count = `exactly ${arity} argument${arity === 1 ? "" : "s"}, got ${types.length}`;
  reportForm(
    cx,
    expr,
    role === "type"
      ? `Legacy alias \`typing.${name}\` expected ${count}`
      : `\`typing.${name}\` requires ${count}`,
  );
  return knownInstance(className);
}

/** The forms of `ty_extensions` whose argument is a value. */
function evaluateValueQuery(
  cx: Inference,
  expr: ast.Subscript,
  name: "TypeOf" | "CallableTypeOf" | "RegularCallableTypeOf",
): Type {
  const argument = soleArgument(cx, expr, name);
  if (!argument) return UNKNOWN;
  const value = inferAsValue(cx, argument);
  if (name === "TypeOf") return value;
  const callables = asCallables(value);
  if (callables)
    return union(
      name === "CallableTypeOf"
        ? callables
        : callables.map((each) => callableType(each.signatures)),
    );
  reportForm(
    cx,
    argument,
    `Expected the first argument to \`${qualifiedNameOfForm(name)}\` to be a callable object, but got an object of type \`${show(value)}\``,
  );
  return UNKNOWN;
}
