import type { FunctionDefinition } from "../../binding/definition.js";
import { typedDictSchemaOf } from "../../features/index.js";
import type { Inference } from "../../infer/context.js";
import {
  isKeywordsType,
  isKeywordsVariable,
  writtenSignatureOf,
} from "../../infer/functions/signatures.js";
import { enclosingVariable } from "../../infer/generics/scoping.js";
import { inferDeferred } from "../../infer/regions.js";
import { reportGrammar } from "../../infer/type-expressions/position.js";
import type * as ast from "../../syntax/ast.js";
import { show } from "../../types/display.js";
import { asKnownObject } from "../../types/known-objects.js";
import { collectTypeVars } from "../../types/mapper.js";
import type { Type, TypeVarType } from "../../types/model.js";
import { isKeyword, isVariadic } from "../../types/signature.js";

interface Annotated {
  readonly node: ast.Expr;
  readonly type: Type;
}

/** Checks `*args: P.args, **kwargs: P.kwargs` and `**kwargs: Unpack[TD]`. */
export function checkVariadics(cx: Inference, definition: FunctionDefinition): void {
  const { items } = definition.node.parameters;
  const annotated = (kind: ast.ParameterKind): Annotated | undefined => {
    const node = items.find(({ parameterKind }) => parameterKind === kind)?.annotation;
    return node && { node, type: inferDeferred(definition).typeOf(node) };
  };
  const args = annotated("variadic");
  const kwargs = annotated("keyword-variadic");
  if (kwargs) checkUnpackedKeywords(cx, definition, kwargs);
  const first = componentOf(args);
  const second = componentOf(kwargs);
  const misplaced = [checkComponent(cx, args, "args"), checkComponent(cx, kwargs, "kwargs")];
  if (misplaced.includes(false) || (!first && !second)) return;
  const name = (first ?? second)!.declaration.name;
  const report = (node: ast.Expr | ast.Parameter, message: string): void =>
    void cx.report("invalid-paramspec", node, message);
  const between = items.find(({ parameterKind }) => parameterKind === "keyword-only");
  if (!first)
    report(
      kwargs!.node,
      `\`**kwargs: ${name}.kwargs\` must be accompanied by \`*args: ${name}.args\``,
    );
  else if (first.identity !== second?.identity)
    report(
      (kwargs ?? args)!.node,
      `\`*args: ${name}.args\` must be accompanied by \`**kwargs: ${name}.kwargs\``,
    );
  else if (between)
    report(
      between,
      `No parameters may appear between \`*args: ${name}.args\` and \`**kwargs: ${name}.kwargs\``,
    );
  else if (!isInScope(definition, first.identity)) {
    cx.report(
      "unbound-type-variable",
      args!.node,
      `ParamSpec \`${name}\` is not in scope`,
    ).secondary(cx.span(kwargs!.node), "This component uses the same out-of-scope ParamSpec");
  }
}

function componentOf(annotated: Annotated | undefined): TypeVarType | undefined {
  return annotated?.type.kind === "typevar" && annotated.type.component
    ? annotated.type
    : undefined;
}

function checkComponent(
  cx: Inference,
  annotated: Annotated | undefined,
  expected: "args" | "kwargs",
): boolean {
  const variable = componentOf(annotated);
  if (!variable || variable.component === expected) return true;
  const { name } = variable.declaration;
  const stars = variable.component === "args" ? "*" : "**";
  reportGrammar(
    cx,
    annotated!.node,
    `\`${name}.${variable.component}\` is valid only in \`${stars}${variable.component}\` annotation`,
  ).label(`Did you mean \`${name}.${expected}\`?`);
  return false;
}

function checkUnpackedKeywords(
  cx: Inference,
  definition: FunctionDefinition,
  { node, type }: Annotated,
): void {
  const unpacked = asKnownObject(type, "unpacked")?.type;
  if (!unpacked || unpacked.kind === "dynamic") return;
  if (isKeywordsVariable(unpacked)) {
    if (isKeywordsType(cx.file, unpacked)) return;
    cx.report(
      "invalid-type-form",
      node,
      "Unpacking a type variable in `**kwargs` needs `analysis.draft-kwargs-typevar`",
    ).info("The setting enables a proposal that is a draft");
    return;
  }
  if (unpacked.kind !== "typed-dict") {
    reportGrammar(
      cx,
      node,
      `Unpacked value for \`**kwargs\` must be a TypedDict, not \`${show(unpacked)}\``,
    );
    return;
  }
  const { items } = typedDictSchemaOf(unpacked);
  for (const { name } of writtenSignatureOf(definition).parameters.filter(isKeyword)) {
    if (name !== undefined && items.has(name))
      cx.report(
        "invalid-type-form",
        definition.node.parameters.items.at(-1)!,
        `Parameter \`${name}\` overlaps with unpacked TypedDict key in \`**kwargs\` annotation`,
      );
  }
}

/** `P.args` and `P.kwargs` alone do not make a function generic in a legacy `P`. */
function isInScope(definition: FunctionDefinition, variable: TypeVarType): boolean {
  const { declaration, binder } = variable;
  if (binder !== definition || declaration.style !== "legacy") return true;
  const { parameters, returnType } = writtenSignatureOf(definition);
  const others = parameters.filter((each) => !isVariadic(each)).map(({ type }) => type);
  return (
    collectTypeVars(...others, returnType).includes(variable) ||
    enclosingVariable(definition.scope, declaration) !== undefined
  );
}
