import { expandUnpackedKwargs } from "../../features/index.js";
import { settingsOf } from "../../modules/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType, parametersValue } from "../../types/callables.js";
import { show } from "../../types/display.js";
import { asKnownObject } from "../../types/known-objects.js";
import type { Type } from "../../types/model.js";
import {
  gradualSignature,
  type Parameter,
  parameter,
  paramSpecPair,
  type Signature,
  signature,
  updateSignature,
} from "../../types/signature.js";
import { specialForm } from "../../types/special-forms.js";
import { tupleOf } from "../../types/tuples.js";
import { isParamSpec } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import {
  Accept,
  argumentsOf,
  inferStray,
  isDottedName,
  reportForm,
  reportGrammar,
  thisPosition,
} from "./position.js";
import { withinString } from "./strings.js";
import { shapeOfElements, unpackedShapeOf } from "./tuples.js";

function unknownParameters(): Signature {
  return gradualSignature(UNKNOWN, UNKNOWN);
}

export function evaluateCallable(cx: Inference, expr: ast.Subscript): Type {
  const [first, ...rest] = argumentsOf(expr);
  const isEllipsisList =
    first?.kind === "List" &&
    first.elements.length === 1 &&
    first.elements[0].kind === "EllipsisLiteral";
  const parameters = isEllipsisList
    ? gradualSignature(UNKNOWN)
    : first && evaluateParameters(cx, first);
  if (first && !parameters) {
    reportGrammar(
      cx,
      first,
      "The first argument to `Callable` must be either a list of types, ParamSpec, Concatenate, or `...`",
    );
  }
  const [returnType] = rest.map((argument) => evaluate(cx, argument));
  if (isEllipsisList) {
    const diagnostic = reportGrammar(
      cx,
      first,
      "`[...]` is not a valid parameter list for `Callable`",
    );
    if (returnType) diagnostic.label(`Did you mean \`Callable[..., ${show(returnType)}]\`?`);
  }
  if (rest.length !== 1) {
    reportForm(
      cx,
      expr,
      "Special form `Callable` expected exactly two arguments (parameter types and return type)",
    );
  }
  if (!parameters || rest.length !== 1) return callableType([unknownParameters()]);
  return callableType([updateSignature(parameters, { returnType })]);
}

/** A list of types, `...`, a ParamSpec or `Concatenate[...]`. Undefined, and unreported, for the rest. */
export function evaluateParameters(cx: Inference, expr: ast.Expr): Signature | undefined {
  if (expr.kind === "EllipsisLiteral") return gradualSignature(UNKNOWN);
  if (expr.kind === "List") return evaluateParameterList(cx, expr.elements);
  return evaluateParameterForm(cx, expr);
}

function evaluateParameterForm(cx: Inference, expr: ast.Expr): Signature | undefined {
  if (expr.kind === "StringLiteral")
    return withinString(cx, expr, (inner) => evaluateParameterForm(cx, inner));
  if (expr.kind === "Name" && expr.ctx === "invalid") return unknownParameters();
  const head = expr.kind === "Subscript" ? expr.value : expr;
  if (!isDottedName(head)) {
    inferStray(cx, expr);
    return undefined;
  }
  if (head === expr && cx.speculate().infer(expr) === specialForm("Concatenate")) {
    reportForm(
      cx,
      expr,
      `\`typing.Concatenate\` requires at least two arguments when used in ${thisPosition(cx)}`,
    );
    return unknownParameters();
  }
  const type = evaluate(cx, expr, Accept.ParamSpec | Accept.Concatenate | Accept.UnpackedKeywords);
  if (unpackedTypedDictOf(type)) {
    const keywords = unpackedKeywords(cx, expr, type, true);
    return keywords ? withKeywords([], keywords) : unknownParameters();
  }
  return type.kind === "dynamic" && type.name !== "Any"
    ? unknownParameters()
    : parametersOfArgument(type);
}

/** The parameters that the value of a ParamSpec stands for. */
function parametersOfArgument(type: Type): Signature | undefined {
  if (type.kind === "typevar" && isParamSpec(type))
    return signature({ parameters: paramSpecPair(type), returnType: UNKNOWN });
  return type.kind === "callable" && type.form === "parameters" ? type.signatures[0] : undefined;
}

export function evaluateParameterList(cx: Inference, elements: readonly ast.Expr[]): Signature {
  const types = elements.map((element) =>
    evaluate(cx, element, Accept.Unpacked | Accept.UnpackedKeywords),
  );
  const keywords = types
    .map((type, at) => unpackedKeywords(cx, elements[at], type, at === types.length - 1))
    .pop();
  const positional = (keywords ? types.slice(0, -1) : types).map((type) =>
    unpackedTypedDictOf(type) ? UNKNOWN : type,
  );
  return withKeywords(positionalParameters(positional), keywords);
}

function unpackedTypedDictOf(type: Type): Type | undefined {
  const unpacked = asKnownObject(type, "unpacked")?.type;
  return unpacked?.kind === "typed-dict" ? unpacked : undefined;
}

/** Draft PEP 821: a last `Unpack[TD]` gives a callable the keyword parameters of `**kwargs: Unpack[TD]`. */
function unpackedKeywords(
  cx: Inference,
  node: ast.Expr,
  type: Type,
  isLast: boolean,
): Type | undefined {
  const typedDict = unpackedTypedDictOf(type);
  if (!typedDict) return undefined;
  if (!settingsOf(cx.file).analysis.draftCallableUnpack) {
    reportForm(
      cx,
      node,
      "Unpacking a TypedDict in a parameter list needs `analysis.draft-callable-unpack`",
    ).info("The setting enables PEP 821, which is a draft");
  } else if (isLast) return typedDict;
  else reportForm(cx, node, "An unpacked TypedDict must be the last element of a parameter list");
  return undefined;
}

function withKeywords(parameters: readonly Parameter[], keywords: Type | undefined): Signature {
  if (!keywords) return signature({ parameters, returnType: UNKNOWN });
  const kwargs = parameter("keyword-variadic", "kwargs", keywords, { unpacked: true });
  return expandUnpackedKwargs(
    signature({ parameters: [...parameters, kwargs], returnType: UNKNOWN }),
  );
}

/** From the first unpacked element on, the types make one variadic parameter. */
function positionalParameters(types: readonly Type[]): Parameter[] {
  const variadicAt = types.findIndex(unpackedShapeOf);
  const leading = variadicAt < 0 ? types : types.slice(0, variadicAt);
  const parameters = leading.map((type) => parameter("positional-only", undefined, type));
  if (variadicAt >= 0) {
    const rest = tupleOf(shapeOfElements(types.slice(variadicAt)));
    parameters.push(parameter("variadic", undefined, rest, { unpacked: true }));
  }
  return parameters;
}

/** The value of a ParamSpec that `Concatenate[...]` spells. */
export function evaluateConcatenate(cx: Inference, expr: ast.Subscript): Type {
  const given = argumentsOf(expr);
  if (given.length < 2) {
    for (const argument of given) inferStray(cx, argument);
    reportForm(
      cx,
      expr,
      `\`typing.Concatenate\` requires at least 2 arguments when used in a type expression (got ${given.length})`,
    );
    return parametersValue([unknownParameters()]);
  }
  const prefix = given
    .slice(0, -1)
    .map((argument) => parameter("positional-only", undefined, evaluate(cx, argument)));
  const tail = evaluateTail(cx, given[given.length - 1]);
  return parametersValue([
    tail
      ? updateSignature(tail, { parameters: [...prefix, ...tail.parameters] })
      : unknownParameters(),
  ]);
}

function evaluateTail(cx: Inference, expr: ast.Expr): Signature | undefined {
  if (expr.kind === "EllipsisLiteral") return gradualSignature(UNKNOWN);
  const type = evaluate(cx, expr, Accept.ParamSpec);
  if (type.kind === "dynamic" && type.name !== "Any") return unknownParameters();
  const tail = parametersOfArgument(type);
  if (!tail) {
    cx.report(
      "invalid-type-arguments",
      expr,
      "The last argument to `typing.Concatenate` must be either `...` or a `ParamSpec` type variable",
    ).label(`Got \`${show(type)}\``);
  }
  return tail;
}
