import { isNone } from "../known-classes.js";
import { isLiteral } from "../literals.js";
import { flagsOf, Holds, type TypeVarType } from "../model.js";
import {
  defaultTypeOf,
  isVariadic,
  type Parameter,
  paramSpecOf,
  type Signature,
} from "../signature.js";
import { exactTupleOf } from "../tuples.js";
import { isSelf, isTypeVarTuple } from "../typevars.js";
import type { Printer } from "./printer.js";

/** The variables that a signature declares, and that print without their `@binder` inside it. */
export function ownVariables(signature: Signature): readonly TypeVarType[] {
  const variables = signature.context?.variables ?? [];
  if (!variables.some(isSelf)) return variables;
  const shown = signature.parameters.filter(({ annotated }) => annotated).map(({ type }) => type);
  const usesSelf = flagsOf([...shown, signature.returnType]) & Holds.Self;
  return usesSelf ? variables : variables.filter((variable) => !isSelf(variable));
}

export function printTypeParameters(variables: readonly TypeVarType[]): string {
  const stars = { TypeVar: "", Self: "", TypeVarTuple: "*", ParamSpec: "**" };
  const names = variables.map(
    (variable) => stars[variable.declaration.varKind] + variable.declaration.name,
  );
  return names.length > 0 ? `[${names.join(", ")}]` : "";
}

function printDefault(printer: Printer, param: Parameter): string {
  const type = defaultTypeOf(param)!;
  if (isLiteral(type)) return printer.literalValue(type);
  return isNone(type) ? "None" : "...";
}

function printParameterType(printer: Printer, param: Parameter): string {
  if (!param.unpacked) return printer.type(param.type);
  if (param.kind === "keyword-variadic") return `Unpack[${printer.type(param.type)}]`;
  const shape = exactTupleOf(param.type);
  const isBare =
    shape && isTypeVarTuple(shape.variable) && shape.prefix.length + shape.suffix.length === 0;
  return `*${printer.type(isBare ? shape.variable! : param.type)}`;
}

function printParameter(printer: Printer, param: Parameter): string {
  const stars = param.kind === "variadic" ? "*" : param.kind === "keyword-variadic" ? "**" : "";
  const elements = param.unpacked ? exactTupleOf(param.type) : undefined;
  if (elements?.variable && param.name === undefined) return printer.spread(elements).join(", ");
  if (elements?.variable && !param.annotated)
    return `*${param.name}: ${printer.list([elements.variable, ...elements.suffix])}, /`;
  if (param.name === undefined)
    return (param.unpacked ? "" : stars) + printParameterType(printer, param);
  const head =
    stars + param.name + (param.annotated ? `: ${printParameterType(printer, param)}` : "");
  if (!param.hasDefault) return head;
  return head + (param.annotated ? " = " : "=") + printDefault(printer, param);
}

export function printParameters(printer: Printer, signature: Signature): string {
  const { parameters, form } = signature;
  if (form !== "standard" && parameters.every(isVariadic)) return "(...)";
  const paramSpec = parameters.length === 2 ? paramSpecOf(signature) : undefined;
  if (paramSpec) return `(**${printer.type(paramSpec)})`;
  const parts: string[] = [];
  parameters.forEach((param, at) => {
    const previous = parameters[at - 1]?.kind;
    if (param.kind === "keyword-only" && previous !== "keyword-only" && previous !== "variadic")
      parts.push("*");
    parts.push(printParameter(printer, param));
    if (param.kind === "positional-only" && parameters[at + 1]?.kind !== "positional-only")
      parts.push("/");
  });
  return `(${parts.join(", ")})`;
}
