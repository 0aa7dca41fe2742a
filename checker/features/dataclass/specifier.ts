/** Calls of `field()` and of the field specifiers that `dataclass_transform` lists. */
import { argument, asCallables, callType } from "../../calls/index.js";
import type * as ast from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/atoms.js";
import { callableType } from "../../types/callables.js";
import type { DataclassParams, FieldOptions } from "../../types/decorator-data.js";
import type { Type } from "../../types/model.js";
import { defaultTypeOf, isPositional, type Signature } from "../../types/signature.js";
import { substitute } from "../../types/substitute.js";
import { union } from "../../types/union.js";
import { keywordNamed, unpackedArguments } from "../call-arguments.js";

const KW_ONLY_VERSION = 310;

export type TypeOfArgument = (expr: ast.Expr) => Type;

export function isFieldSpecifier(params: DataclassParams, callee: Type): boolean {
  return params.fieldSpecifiers.some(
    (specifier) =>
      specifier === callee ||
      (specifier.kind === "function" &&
        callee.kind === "function" &&
        specifier.definition === callee.definition),
  );
}

function signaturesOfCallable(type: Type): readonly Signature[] {
  return asCallables(type)?.flatMap((callable) => callable.signatures) ?? [];
}

/** The overload that the call selects, whose defaults stand for the options that it leaves out. */
function selectedSignature(
  callee: Type,
  call: ast.Call,
  typeOf: TypeOfArgument,
): Signature | undefined {
  const signatures = signaturesOfCallable(callee);
  if (signatures.length < 2 || unpackedArguments(call.arguments)) return signatures[0];
  const args = [
    ...call.arguments.args.map((node) => argument(typeOf(node))),
    ...call.arguments.keywords.map(({ name, value }) =>
      argument(typeOf(value), { kind: "keyword", name: name!.text }),
    ),
  ];
  return signatures.find((each) => !callType(callableType([each]), args).error) ?? signatures[0];
}

export function converterOf(converter: Type): FieldOptions["converter"] {
  const usable = signaturesOfCallable(converter).filter(({ parameters: [first, ...rest] }) => {
    const takesOne = first && (isPositional(first) || first.kind === "variadic");
    return takesOne && rest.every((other) => other.hasDefault || other.kind.endsWith("variadic"));
  });
  if (usable.length === 0) return undefined;
  const solvedAway = (type: Type): Type => substitute(type, () => UNKNOWN);
  return {
    input: union(usable.map(({ parameters }) => solvedAway(parameters[0].type))),
    output: union(usable.map(({ returnType }) => solvedAway(returnType))),
  };
}

export function readFieldOptions(
  call: ast.Call,
  callee: Type,
  typeOf: TypeOfArgument,
  version: number,
): FieldOptions {
  const isStandard = callee.kind === "function" && callee.known === "dataclasses.field";
  const parameters = isStandard ? [] : (selectedSignature(callee, call, typeOf)?.parameters ?? []);
  const given = (name: string): Type | undefined => {
    const at = parameters.findIndex((param) => param.name === name && isPositional(param));
    const node = keywordNamed(call.arguments, name)?.value ?? call.arguments.args[at];
    return node && typeOf(node);
  };
  const flag = (name: string): boolean | undefined => {
    const declared = parameters.find((param) => param.name === name);
    const type = given(name) ?? (declared && defaultTypeOf(declared));
    return type?.kind === "bool-literal" ? type.value : undefined;
  };
  const explicitDefault = given("default");
  const hasDefault = explicitDefault ?? given("default_factory") ?? given("factory");
  const alias = given("alias");
  const converter = given("converter");
  return {
    defaultType: hasDefault && (isStandard ? (explicitDefault ?? UNKNOWN) : typeOf(call)),
    init: flag("init") ?? true,
    kwOnly: isStandard && version < KW_ONLY_VERSION ? undefined : flag("kw_only"),
    alias: alias?.kind === "str-literal" ? alias.value : undefined,
    converter: converter && converterOf(converter),
  };
}
