import { explainUnassignable, isAssignableTo } from "../../relations/index.js";
import type * as ast from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/atoms.js";
import { parametersValue } from "../../types/callables.js";
import { show } from "../../types/display.js";
import {
  dynamicArgumentFor,
  specializeWithDefaults,
  unknownSpecialization,
} from "../../types/generics.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import type {
  ClassLiteral,
  GenericContext,
  Specialization,
  Type,
  TypeVarType,
} from "../../types/model.js";
import { paramSpecOf, type Signature } from "../../types/signature.js";
import { definitionSpan } from "../../types/spans.js";
import { homogeneousShape, tupleOf } from "../../types/tuples.js";
import { boundsOf, isParamSpec, isTypeVarTuple } from "../../types/typevars.js";
import { union } from "../../types/union.js";
import type { Inference } from "../context.js";
import { hasDefault } from "../generics/bounds.js";
import { evaluateParameterList, evaluateParameters } from "./callables.js";
import { evaluate } from "./evaluate.js";
import { Accept, argumentsOf, isValidated, reportForm } from "./position.js";
import { shapeOfElements, unpackedShapeOf } from "./tuples.js";

/** One type argument. Those for a ParamSpec are evaluated only once they are matched to it. */
interface Written {
  readonly node: ast.Expr;
  readonly type: Type | undefined;
}

/** Matches the arguments of `expr` to the variables of a generic class or alias. */
export function evaluateSpecialization(
  cx: Inference,
  expr: ast.Subscript,
  context: GenericContext,
  cls?: ClassLiteral,
): Specialization {
  const { variables } = context;
  const nodes = argumentsOf(expr);
  if (variables.length === 1 && isParamSpec(variables[0]) && nodes.length > 0)
    return specializeWithDefaults(context, [evaluateSoleParamSpec(cx, expr)]);
  const variadicAt = variables.findIndex(isTypeVarTuple);
  const filled =
    variadicAt >= 0 && omitsLastParamSpec(cx, nodes, variables)
      ? variables.slice(0, -1)
      : variables;
  const written = evaluateArguments(cx, nodes, filled);
  const slots =
    variadicAt < 0
      ? written
      : gatherVariadic(written, variadicAt, filled.length - variadicAt - 1, variables[variadicAt]);
  const types = variables.map((variable, at) => {
    const argument = slots[at];
    return argument && argumentFor(cx, variable, argument, variadicAt >= 0);
  });
  const missing = variables.filter(
    (variable, at) => !slots[at] && !hasDefault(variable.declaration),
  );
  if (missing.length > 0) {
    const names = missing.map((variable) => `\`${variable.declaration.name}\``).join(", ");
    const plural = missing.length > 1 ? "s" : "";
    cx.report(
      "invalid-type-arguments",
      expr,
      `No type argument${plural} provided for required type variable${plural} ${names}${cls ? ` of class \`${cls.name}\`` : ""}`,
    );
  } else if (slots.length > variables.length) {
    const required = variables.filter((variable) => !hasDefault(variable.declaration)).length;
    const expected =
      required === variables.length ? required : `between ${required} and ${variables.length}`;
    cx.report(
      "invalid-type-arguments",
      slots[variables.length]!.node,
      `Too many type arguments${cls ? ` to class \`${cls.name}\`` : ""}: expected ${expected}, got ${slots.length}`,
    );
  } else return specializeWithDefaults(context, types);
  return unknownSpecialization(context);
}

/** After a TypeVarTuple, only the form of the last argument tells whether it is the ParamSpec's. */
function omitsLastParamSpec(
  cx: Inference,
  nodes: readonly ast.Expr[],
  variables: readonly TypeVarType[],
): boolean {
  const last = variables[variables.length - 1];
  if (!isParamSpec(last) || !hasDefault(last.declaration)) return false;
  return nodes.length === 0 || !evaluateParameters(cx.speculate(), nodes[nodes.length - 1]);
}

/** Evaluates the arguments that are types, and spreads those that unpack a tuple. */
function evaluateArguments(
  cx: Inference,
  nodes: readonly ast.Expr[],
  variables: readonly TypeVarType[],
): Written[] {
  const variadicAt = variables.findIndex(isTypeVarTuple);
  const written: Written[] = [];
  nodes.forEach((node, at) => {
    const fromEnd = variables.length - (nodes.length - at);
    const variable =
      variadicAt < 0 || written.length < variadicAt
        ? variables[written.length]
        : variables[Math.max(variadicAt, fromEnd)];
    if (variable && isParamSpec(variable)) return void written.push({ node, type: undefined });
    const accepted =
      Accept.Unpacked | (variable && !isTypeVarTuple(variable) ? Accept.ParamSpec : 0);
    const type = evaluate(cx, node, accepted);
    const shape = unpackedShapeOf(type);
    if (!shape) return void written.push({ node, type });
    const middle = shape.variable && [
      knownObject({ form: "unpacked", type: tupleOf(homogeneousShape(shape.variable)) }),
    ];
    for (const element of [...shape.prefix, ...(middle ?? []), ...shape.suffix])
      written.push({ node, type: element });
  });
  return written;
}

/** Lines the arguments up with the variables: the TypeVarTuple takes what the others leave. */
function gatherVariadic(
  given: readonly Written[],
  before: number,
  after: number,
  variable: TypeVarType,
): (Written | undefined)[] {
  const written = splitUnbounded(given, before, after);
  if (written.length < before)
    return [...written, ...Array<undefined>(before - written.length), emptyTuple()];
  const end = Math.max(before, written.length - after);
  const middle = written.slice(before, end);
  const isDefaulted = middle.length === 0 && given.length > 0 && hasDefault(variable.declaration);
  const gathered = isDefaulted
    ? undefined
    : {
        node: middle[0]?.node,
        type: tupleOf(shapeOfElements(middle.map(({ type }) => type ?? UNKNOWN))),
      };
  return [...written.slice(0, before), gathered, ...written.slice(end)];

  function emptyTuple(): Written | undefined {
    return hasDefault(variable.declaration)
      ? undefined
      : { node: given[0]?.node, type: tupleOf(shapeOfElements([])) };
  }
}

/** `*tuple[int, ...]` lends its element to the plain variables that nothing else fills. */
function splitUnbounded(
  written: readonly Written[],
  before: number,
  after: number,
): readonly Written[] {
  const at = written.findIndex(({ type }) => type && unpackedShapeOf(type));
  const element = at < 0 ? undefined : unpackedShapeOf(written[at].type!)!.variable;
  if (!element || isTypeVarTuple(element)) return written;
  const copies = (count: number): Written[] =>
    Array<Written>(Math.max(0, count)).fill({ node: written[at].node, type: element });
  return [
    ...written.slice(0, at),
    ...copies(before - at),
    written[at],
    ...copies(after - (written.length - at - 1)),
    ...written.slice(at + 1),
  ];
}

function argumentFor(
  cx: Inference,
  variable: TypeVarType,
  { node, type }: Written,
  isAmongVariadic: boolean,
): Type {
  if (!type) return evaluateParamSpecArgument(cx, node, variable);
  if (isTypeVarTuple(variable)) return type;
  if (isParamSpec(variable)) return reportParamSpecArgument(cx, node, variable);
  if (asKnownObject(type, "unpacked")) {
    // An operand that could not be unpacked has been reported.
    const element = unpackedShapeOf(type)?.variable;
    if (isTypeVarTuple(element) && isAmongVariadic)
      reportForm(cx, node, "A TypeVarTuple cannot be split to provide a fixed type argument");
    else if (element !== UNKNOWN)
      reportForm(cx, node, "`Unpack` can only be used with a fixed tuple type in this context");
    return UNKNOWN;
  }
  if (type.kind === "typevar" && isParamSpec(type)) {
    const diagnostic = cx.report(
      "invalid-type-arguments",
      node,
      `ParamSpec \`${type.declaration.name}\` cannot be used to specialize type variable \`${variable.declaration.name}\``,
    );
    for (const [noun, { declaration }] of [
      ["ParamSpec", type],
      ["Type variable", variable],
    ] as const) {
      if (declaration.definition)
        diagnostic.secondary(
          definitionSpan(declaration.definition),
          `${noun} \`${declaration.name}\` defined here`,
        );
    }
    return UNKNOWN;
  }
  return !isValidated(cx) || checkBounds(cx, node, type, variable) ? type : UNKNOWN;
}

function checkBounds(cx: Inference, node: ast.Expr, type: Type, variable: TypeVarType): boolean {
  const { upper, constraints } = boundsOf(variable);
  const limit = upper ?? (constraints && union(constraints));
  if (!limit || isAssignableTo(type, limit)) return true;
  const problem = upper
    ? `is not assignable to upper bound \`${show(upper)}\``
    : `does not satisfy constraints ${constraints!.map((each) => `\`${show(each)}\``).join(", ")}`;
  const diagnostic = cx.report(
    "invalid-type-arguments",
    node,
    `Type \`${show(type)}\` ${problem} of type variable \`${show(variable)}\``,
  );
  const { definition } = variable.declaration;
  if (definition) diagnostic.secondary(definitionSpan(definition), "Type variable defined here");
  if (upper) explainUnassignable(diagnostic, type, upper);
  return false;
}

/** A ParamSpec stands for itself, and any other list of parameters is a `parameters` callable. */
export function paramSpecArgument(parameters: Signature): Type {
  return (
    (parameters.parameters.length === 2 && paramSpecOf(parameters)) || parametersValue([parameters])
  );
}

function evaluateParamSpecArgument(cx: Inference, node: ast.Expr, variable: TypeVarType): Type {
  const parameters = evaluateParameters(cx, node);
  if (parameters) return paramSpecArgument(parameters);
  return cx.typeOf(node) === ANY
    ? dynamicArgumentFor(variable, ANY)
    : reportParamSpecArgument(cx, node, variable);
}

function reportParamSpecArgument(cx: Inference, node: ast.Expr, variable: TypeVarType): Type {
  cx.report(
    "invalid-type-arguments",
    node,
    "Type argument for `ParamSpec` must be either a list of types, `ParamSpec`, `Concatenate`, or `...`",
  );
  return dynamicArgumentFor(variable);
}

/** Where a ParamSpec is the only variable, the brackets of its list may be left out. */
function evaluateSoleParamSpec(cx: Inference, expr: ast.Subscript): Type {
  const { slice } = expr;
  if (slice.kind !== "Tuple") {
    const trial = cx.speculate();
    const parameters = evaluateParameters(trial, slice);
    if (parameters) {
      trial.commit();
      return paramSpecArgument(parameters);
    }
  }
  return paramSpecArgument(evaluateParameterList(cx, argumentsOf(expr)));
}
