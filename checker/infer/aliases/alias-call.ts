import type { Definition } from "../../binding/definition.js";
import { assignmentOfCall, checkTypeName } from "../../features/type-name.js";
import { query } from "../../query/query.js";
import type * as ast from "../../syntax/ast.js";
import { aliasType } from "../../types/aliases.js";
import { instanceOf } from "../../types/classes.js";
import { genericContext } from "../../types/generics.js";
import { Mode } from "../../types/inference-context.js";
import { asKnownObject, knownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { ClassLiteral, GenericContext, Type, TypeVarType } from "../../types/model.js";
import { boundTypeVar, isTypeVarTuple } from "../../types/typevars.js";
import { Inference } from "../context.js";
import { hasDefault } from "../generics/bounds.js";
import { bindTypeVar } from "../generics/scoping.js";
import { isDottedName } from "../type-expressions/position.js";
import { checkAliasCycle } from "./cycles.js";

interface AliasCall {
  readonly name: ast.Expr | undefined;
  readonly value: ast.Expr | undefined;
  readonly typeParams: ast.Expr | undefined;
}

function partsOfCall({ arguments: { args, keywords } }: ast.Call): AliasCall {
  const keyword = (name: string): ast.Expr | undefined =>
    keywords.find((each) => each.name?.text === name)?.value;
  return {
    name: args[0] ?? keyword("name"),
    value: args[1] ?? keyword("value"),
    typeParams: keyword("type_params"),
  };
}

export function aliasCallParts(definition: Definition): AliasCall | undefined {
  const call = definition.kind === "assignment" ? definition.statement.value : undefined;
  return call?.kind === "Call" ? partsOfCall(call) : undefined;
}

/** `Alias = TypeAliasType("Alias", value, type_params=(...))`. All but the name is deferred. */
export function inferAliasCall(
  cx: Inference,
  call: ast.Call,
  maker: ClassLiteral,
): Type | undefined {
  const { args, keywords } = call.arguments;
  const nodes = [...args, ...keywords.map(({ value }) => value)];
  const { name, value, typeParams } = partsOfCall(call);

  const reject = (range: ast.Expr, message: string): Type => {
    cx.report("invalid-type-alias-type", range, message);
    for (const node of nodes) if (!cx.recorded(node)) cx.infer(node);
    return instanceOf(maker);
  };
  const definition = assignmentOfCall(cx, call);
  if (!definition)
    return reject(call, "A `TypeAliasType` definition must be a simple variable assignment");
  if (!name || !value || args.length > 2)
    return reject(
      call,
      `Wrong number of arguments in \`TypeAliasType\` creation: expected 2, found ${args.length}`,
    );
  // Binding the call reports a keyword that is unknown.
  if (nodes.length !== (typeParams ? 3 : 2)) return undefined;
  const nameType = cx.infer(name);
  if (nameType.kind !== "str-literal")
    return reject(name, "The first argument to `TypeAliasType` must be a string literal");
  checkTypeName(cx, call, "TypeAliasType", name, nameType);
  cx.defer(definition);
  return knownObject({ form: "alias", type: aliasType(nameType.value, definition), maker });
}

export function inferAliasCallValue(cx: Inference, definition: Definition, call: ast.Call): void {
  const { value, typeParams } = partsOfCall(call);
  const flags = Mode.InAliasValue | (cx.file.source.isStub ? Mode.Deferred : 0);
  const type = cx.within({ flags, binder: definition }, () => cx.inferTypeExpression(value!));
  checkAliasCycle(cx, definition, value!, type);
  const reported = cx.diagnostics.length;
  const listed = inferTypeParamsArgument(cx, definition, typeParams);
  if (cx.diagnostics.length > reported) return;
  for (const variable of collectTypeVars(type)) {
    if (variable.binder !== definition || listed.includes(variable)) continue;
    cx.report(
      "invalid-type-alias-type",
      value!,
      `Type parameter \`${variable.declaration.name}\` used in the alias value must be included in \`type_params\``,
    );
  }
}

export const aliasCallContext: (definition: Definition) => GenericContext | undefined = query(
  (definition: Definition) => {
    const typeParams = aliasCallParts(definition)?.typeParams;
    return genericContext(
      inferTypeParamsArgument(new Inference(definition.scope), definition, typeParams),
    );
  },
  { initial: () => undefined },
);

function inferTypeParamsArgument(
  cx: Inference,
  definition: Definition,
  node: ast.Expr | undefined,
): TypeVarType[] {
  if (!node) return [];
  if (node.kind !== "Tuple") {
    cx.infer(node);
    cx.report(
      "invalid-type-alias-type",
      node,
      "The `type_params` argument to `TypeAliasType` must be a tuple literal",
    );
    return [];
  }
  const variables: TypeVarType[] = [];
  for (const element of node.elements) {
    const report = (message: string): void =>
      void cx.report("invalid-type-alias-type", element, message);
    const declaration = isDottedName(element)
      ? asKnownObject(cx.infer(element), "typevar")?.declaration
      : undefined;
    if (!declaration) {
      report("Each `type_params` entry for `TypeAliasType` must be a type variable");
      continue;
    }
    const subject = `Type parameter \`${declaration.name}\``;
    const variable = boundTypeVar(declaration, definition);
    if (bindTypeVar(cx, declaration))
      report(`${subject} is bound in an outer scope and cannot be used in \`type_params\``);
    else if (variables.includes(variable)) report(`${subject} is duplicated in \`type_params\``);
    else {
      if (isTypeVarTuple(variable) && variables.some(isTypeVarTuple))
        report("Only one `TypeVarTuple` parameter is allowed in `type_params`");
      checkDefaultOrder(cx, element, variable, variables);
      variables.push(variable);
    }
  }
  return variables;
}

function checkDefaultOrder(
  cx: Inference,
  node: ast.Expr,
  { declaration }: TypeVarType,
  earlier: readonly TypeVarType[],
): void {
  const isDefaulted = hasDefault(declaration);
  const obstacle = earlier.find((other) =>
    isDefaulted ? isTypeVarTuple(other) : hasDefault(other.declaration),
  );
  if (!obstacle || (isDefaulted && declaration.varKind === "ParamSpec")) return;
  const other = `\`${obstacle.declaration.name}\``;
  const problem = isDefaulted
    ? `with a default follows TypeVarTuple ${other}`
    : `without a default cannot follow earlier parameter ${other} with a default`;
  cx.report(
    "invalid-type-variable-default",
    node,
    `Type parameter \`${declaration.name}\` ${problem}`,
  );
}
