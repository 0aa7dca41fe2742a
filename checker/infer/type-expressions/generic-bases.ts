import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { show } from "../../types/display.js";
import { genericContext } from "../../types/generics.js";
import { knownClassOfInstance } from "../../types/known-classes.js";
import { knownObject } from "../../types/known-objects.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { specialForm } from "../../types/special-forms.js";
import { isSelf, isTypeVarTuple } from "../../types/typevars.js";
import type { Inference } from "../context.js";
import { evaluate } from "./evaluate.js";
import { Accept, argumentsOf, inferAsValue } from "./position.js";
import { unpackedShapeOf } from "./tuples.js";

/** `Generic[T, *Ts]` or `Protocol[T]`, which list a class's type parameters. */
export function evaluateGenericBase(
  cx: Inference,
  expr: ast.Subscript,
  name: "Generic" | "Protocol",
): Type {
  const variables: TypeVarType[] = [];
  const problems = cx.diagnostics.length;
  for (const node of argumentsOf(expr)) {
    const trial = cx.speculate();
    const written = evaluate(trial, node, Accept.Unpacked | Accept.ParamSpec | Accept.TypeVarTuple);
    const type = unpackedShapeOf(written)?.variable ?? written;
    if (type.kind !== "typevar" || isSelf(type)) {
      reportNonVariable(cx, expr, node, name, variables);
      continue;
    }
    trial.commit();
    const problem = problemWith(type, type !== written, variables, name);
    // A TypeVarTuple that lacks only its star is kept, so that the class's body makes sense.
    if (!problem || (isTypeVarTuple(type) && !variables.some(isTypeVarTuple))) variables.push(type);
    if (problem && cx.diagnostics.length === problems)
      cx.report("invalid-generic-class", expr, problem);
  }
  if (cx.diagnostics.length > problems && variables.length === 0) return UNKNOWN;
  const form = name === "Generic" ? "generic" : "protocol";
  return knownObject({ form, context: genericContext(variables) });
}

function reportNonVariable(
  cx: Inference,
  expr: ast.Subscript,
  node: ast.Expr,
  name: string,
  earlier: readonly TypeVarType[],
): void {
  const isUnpack =
    node.kind === "Subscript" && cx.speculate().infer(node.value) === specialForm("Unpack");
  const value = inferAsValue(
    cx,
    node.kind === "Starred" ? node.value : isUnpack ? node.slice : node,
  );
  const known = knownClassOfInstance(value);
  if (known === "TypeVarTuple" && earlier.some(isTypeVarTuple))
    cx.report("invalid-generic-class", expr, secondVariadicMessage(name));
  // A variable whose declaration is invalid has been reported there.
  else if (
    value.kind !== "dynamic" &&
    known !== "TypeVar" &&
    known !== "ParamSpec" &&
    known !== "TypeVarTuple"
  ) {
    const shown = show(isUnpack ? specialForm("Unpack") : value);
    cx.report(
      "invalid-argument-type",
      expr.value,
      `\`${shown}\` is not a valid argument to \`${name}\``,
    );
  }
}

function secondVariadicMessage(name: string): string {
  return `Only one \`TypeVarTuple\` parameter is allowed in a \`${name}\` subscription`;
}

function problemWith(
  variable: TypeVarType,
  isUnpacked: boolean,
  earlier: readonly TypeVarType[],
  name: string,
): string | undefined {
  if (earlier.includes(variable))
    return `Type parameter \`${variable.declaration.name}\` cannot appear multiple times in \`${name}\` subscription`;
  if (!isTypeVarTuple(variable)) return undefined;
  if (!isUnpacked)
    return `\`TypeVarTuple\` must be unpacked with \`*\` or \`Unpack[]\` when used as an argument to \`${name}\``;
  return earlier.some(isTypeVarTuple) ? secondVariadicMessage(name) : undefined;
}
